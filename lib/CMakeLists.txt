file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(pincer STATIC ${sources})
add_library(pincer::pincer ALIAS pincer)
# What an enclosing project's link_libraries() adds is no part of the installed package.
get_property(inherited TARGET pincer PROPERTY INTERFACE_LINK_LIBRARIES)
set_property(TARGET pincer PROPERTY INTERFACE_LINK_LIBRARIES "$<BUILD_INTERFACE:${inherited}>")
pincer_compile_options(pincer)
pincer_use_internals(pincer)
pincer_unite_sources(pincer)
# Link-time optimisation could inline the arithmetic into a caller compiled with other floating-point flags.
set_target_properties(pincer PROPERTIES POSITION_INDEPENDENT_CODE ON INTERPROCEDURAL_OPTIMIZATION OFF
                                        ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
# The library is optimised in every build type. Otherwise it would call inline functions such as std::isfinite, and the
# linker could take their copies from such a caller. -O3 takes longer to compile, and the hot loops are vectorised already.
set(level -O2)
if(CMAKE_CXX_FLAGS_RELEASE MATCHES "-fsanitize")
  set(level -O1)
endif()
pincer_final_options(pincer ${level} $<$<CXX_COMPILER_ID:GNU>:-finline> -fno-lto -fno-semantic-interposition)
target_include_directories(pincer PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_link_libraries(pincer PUBLIC $<BUILD_INTERFACE:${pincer_eigen}> fmt::fmt
                             PRIVATE TBB::tbb pincer::multiprecision pincer::sparse)

# These inline all that they can see. In one unit with the cold paths they would be a seventh slower.
set_source_files_properties(affine/context.cpp affine/linear.cpp affine/product.cpp
                            PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Instrumenting the kernels after they are all inlined would take minutes.
if(CMAKE_CXX_FLAGS_RELEASE MATCHES "-fsanitize")
  set_source_files_properties(elementary/points.cpp linearise/linearise.cpp plan/replay.cpp
                              PROPERTIES COMPILE_DEFINITIONS "always_inline=unused;flatten=unused")
endif()

# The one file that runs with rounding upward.
set_source_files_properties(plan/replay.cpp PROPERTIES COMPILE_OPTIONS -frounding-math)

# FLINT defines macros with short names.
set_source_files_properties(special/values.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)

# Clp's headers define macros too.
set_source_files_properties(algebra/sparse_simplex.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
