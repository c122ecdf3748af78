# What the library needs. pincer-config.cmake.in finds the linked ones again for users of the installed package.
find_package(fmt CONFIG REQUIRED)
find_path(PINCER_HIGHWAY_INCLUDE_DIR hwy/highway.h REQUIRED)  # Headers only: see lib/simd/dispatch.hpp.
find_package(TBB CONFIG REQUIRED)
include(${CMAKE_CURRENT_LIST_DIR}/multiprecision.cmake)
include(${CMAKE_CURRENT_LIST_DIR}/sparse.cmake)
if(NOT TARGET pincer::multiprecision OR NOT TARGET pincer::sparse)
  message(FATAL_ERROR "${pincer_NOT_FOUND_MESSAGE}")
endif()
include(${CMAKE_CURRENT_LIST_DIR}/eigen.cmake)
