// The workspace of a two-link arm whose lengths have a tolerance of 2%. With a path as its argument, it draws it there.
#include <fstream>
#include <iostream>
#include <pincer/plot.hpp>
#include <pincer/sets.hpp>
#include <pincer/zonotope.hpp>

using namespace pincer;

// Of the angles at the shoulder and at the elbow, and the two lengths.
const auto hand = [](const auto& v) {
  return std::vector{v[2] * cos(v[0]) + v[3] * cos(v[0] + v[1]), v[2] * sin(v[0]) + v[3] * sin(v[0] + v[1])};
};

int main(int argc, char** argv) {
  const Interval upper_arm{1.96, 2.04};
  const Interval forearm{0.98, 1.02};

  // A small motion needs one pass. Every arm within the tolerance reaches all of the parallelotope.
  Context context;
  const std::vector<Affine> near = hand(std::vector{context.variable({0.4, 0.6}), context.variable({1.3, 1.7}),
                                                    context.parameter(upper_arm), context.parameter(forearm)});
  const Zonotope outer = Zonotope::around(near);
  const std::optional<Parallelotope> inner = Parallelotope::within(near);
  if (!inner) return 1;
  std::cout << "small motion: every arm covers an area of " << inner->volume() << ", and stays within one of "
            << outer.volume() << '\n';

  // The whole workspace, over which the elbow straightens and bends again. Here the lengths are inputs, so this is
  // what some arm reaches.
  const Problem arm{variables_of({{0, 1.5}, {-0.75, 2.5}, upper_arm, forearm}), Function::trace_all(4, hand)};
  const Paving workspace = image(arm);
  const Membership far = reaches(arm, {2, 2});
  const Membership close = reaches(arm, {1, 0.5});
  std::cout << "workspace: area " << workspace.volume << "; (2, 2) is " << to_string(far) << ", (1, 0.5) is "
            << to_string(close) << '\n';
  if (argc > 1) std::ofstream(argv[1]) << plot(workspace, {"Workspace of a two-link arm", {"x", "y"}});
  return workspace.status == Status::converged && far == Membership::inside && close == Membership::outside ? 0 : 1;
}
