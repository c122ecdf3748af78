// The operations that linearise/ gives a line or a plane for.
#pragma once

#include "functions/catalogue.hpp"
#include "pincer/affine.hpp"

namespace pincer::detail {

Affine apply_linearised(Operation f, Affine&& x);
Affine apply_linearised(Operation f, Affine x, Affine y);

}  // namespace pincer::detail
