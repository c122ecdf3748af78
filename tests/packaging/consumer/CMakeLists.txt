# A project that builds pincer as a part of itself, from REPOSITORY or from FOLDER, where only the library's own
# dependencies can be found.
cmake_minimum_required(VERSION 3.25)
project(consumer LANGUAGES CXX)
include(CTest)  # Sets BUILD_TESTING, which pincer must not take for its own.

foreach(package IN ITEMS Python Python3 pybind11 MPI Eigen3 CLI11 doctest benchmark)
  set(CMAKE_DISABLE_FIND_PACKAGE_${package} ON)
endforeach()
if(REPOSITORY)
  include(FetchContent)
  FetchContent_Declare(pincer GIT_REPOSITORY ${REPOSITORY} GIT_TAG ${COMMIT})
  FetchContent_MakeAvailable(pincer)
else()
  add_subdirectory(${FOLDER} pincer)
endif()

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE pincer::pincer)
