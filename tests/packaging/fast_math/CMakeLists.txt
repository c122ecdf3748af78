# A project that builds pincer from FOLDER as a part of itself, and hands it unsafe flags in every way that CMake has.
cmake_minimum_required(VERSION 3.25)
project(fast_math LANGUAGES CXX)

string(APPEND CMAKE_CXX_FLAGS " -Ofast")
add_compile_options(-fno-fast-math -funsafe-math-optimizations)
add_library(early INTERFACE)
target_compile_options(early INTERFACE -ffast-math -O0)
link_libraries(early)

add_subdirectory(${FOLDER} pincer)

target_compile_options(pincer PRIVATE -freciprocal-math)
add_library(late INTERFACE IMPORTED)
target_compile_options(late INTERFACE -ffinite-math-only -fassociative-math -fno-signed-zeros -fno-trapping-math
                                      -ffp-contract=fast)
target_link_libraries(pincer PRIVATE late)

add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE pincer::pincer)
