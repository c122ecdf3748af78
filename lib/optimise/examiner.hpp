// What is done with each box of a minimisation: narrow it, bound it, look for a witness in it, and cut it or give it
// up.
#pragma once

#include <memory>

#include "optimise/minimiser.hpp"

namespace pincer::detail::optimise {

std::unique_ptr<Worker> make_examiner(const Minimiser& minimiser);

}  // namespace pincer::detail::optimise
