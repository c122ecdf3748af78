# Each file is one program, bench-FILE. `cmake --build B --target benchmarks` builds them all.
find_package(benchmark CONFIG REQUIRED)
add_custom_target(benchmarks)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
foreach(source IN LISTS sources)
  get_filename_component(name ${source} NAME_WE)
  add_executable(bench-${name} EXCLUDE_FROM_ALL ${source})
  pincer_compile_options(bench-${name})
  target_link_libraries(bench-${name} PRIVATE pincer::pincer pincer::multiprecision benchmark::benchmark)
  add_dependencies(benchmarks bench-${name})
  # A program's further libraries and flags.
  include(${name}.cmake OPTIONAL)
endforeach()
