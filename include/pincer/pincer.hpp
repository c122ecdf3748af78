#pragma once

#include "pincer/affine.hpp"
#include "pincer/compare.hpp"
#include "pincer/enclosure.hpp"
#include "pincer/error.hpp"
#include "pincer/estimate.hpp"
#include "pincer/function.hpp"
#include "pincer/interval.hpp"
#include "pincer/mean_value.hpp"
#include "pincer/minimize.hpp"
#include "pincer/peers.hpp"
#include "pincer/plan.hpp"
#include "pincer/plot.hpp"
#include "pincer/problem.hpp"
#include "pincer/range.hpp"
#include "pincer/read.hpp"
#include "pincer/record.hpp"
#include "pincer/search.hpp"

#if __has_include(<fmt/format.h>)
#include "pincer/format.hpp"
#endif
#include "pincer/bvp.hpp"
#include "pincer/dot.hpp"
#include "pincer/linsolve.hpp"
#include "pincer/sets.hpp"
#include "pincer/solve.hpp"
#include "pincer/zonotope.hpp"
