# MPFI, MPFR and GMP ship no CMake package. This makes one imported target of them.
if(NOT TARGET pincer::multiprecision)
  find_path(PINCER_MPFI_INCLUDE_DIR mpfi.h REQUIRED)
  find_library(PINCER_MPFI_LIBRARY mpfi REQUIRED)
  find_library(PINCER_MPFR_LIBRARY mpfr REQUIRED)
  find_library(PINCER_GMP_LIBRARY gmp REQUIRED)
  add_library(pincer::multiprecision INTERFACE IMPORTED)
  target_include_directories(pincer::multiprecision INTERFACE ${PINCER_MPFI_INCLUDE_DIR})
  target_link_libraries(pincer::multiprecision INTERFACE
    ${PINCER_MPFI_LIBRARY} ${PINCER_MPFR_LIBRARY} ${PINCER_GMP_LIBRARY})
endif()
