if(NOT CMAKE_CXX_COMPILER_ID STREQUAL "Clang")
  message(FATAL_ERROR "PINCER_FUZZ needs Clang, for libFuzzer")
endif()

# The readers and the graph builder are compiled again with coverage and sanitizers, and are linked before the library.
file(GLOB sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/lib/formats/*.cpp ${PROJECT_SOURCE_DIR}/lib/expression/*.cpp)
add_library(fuzz-readers OBJECT ${sources} well_formed.cpp)
pincer_compile_options(fuzz-readers)
pincer_use_internals(fuzz-readers)
pincer_unite_sources(fuzz-readers)
target_compile_definitions(fuzz-readers PRIVATE FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION PUBLIC _GLIBCXX_ASSERTIONS)
target_compile_options(fuzz-readers PUBLIC -O1 -gline-tables-only -fsanitize=fuzzer-no-link,address,undefined
                                           -fno-sanitize-recover=all -fno-sanitize-coverage=stack-depth)
target_link_options(fuzz-readers PUBLIC -fsanitize=fuzzer,address,undefined)
target_link_libraries(fuzz-readers PUBLIC pincer::pincer pincer::multiprecision)

foreach(language statements minibex fpcore parts ampl)
  add_executable(fuzz-${language} ${language}.cpp)
  pincer_compile_options(fuzz-${language})
  target_link_libraries(fuzz-${language} PRIVATE fuzz-readers)
endforeach()
