# Only the headers eigen*.hpp need Eigen. If it is there, users of pincer get it too: pincer_eigen names its target.
# No version is asked for, as Eigen 5 would refuse a request for 3.4.
find_package(Eigen3 CONFIG QUIET)
set(pincer_eigen "")
if(Eigen3_FOUND AND Eigen3_VERSION VERSION_GREATER_EQUAL 3.4)
  set(pincer_eigen Eigen3::Eigen)
endif()
