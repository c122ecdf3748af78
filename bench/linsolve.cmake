# Eigen with the vector instructions that the library picks at run time.
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64")
  target_compile_options(bench-linsolve PRIVATE -mavx2 -mfma)
endif()
pincer_use_internals(bench-linsolve)
