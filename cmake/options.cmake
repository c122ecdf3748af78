# Flags for the project's own targets. They follow any flags of an enclosing project, and so override its -ffast-math.
function(pincer_compile_options target)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -fno-fast-math -ffp-contract=off -fno-math-errno
                                           $<$<BOOL:${PINCER_WERROR}>:-Werror>)
endfunction()

# Access to the headers under lib/, for the library and its tests.
function(pincer_use_internals target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/lib)
  target_include_directories(${target} SYSTEM PRIVATE ${PINCER_HIGHWAY_INCLUDE_DIR})
  # On x86-64 that leaves AVX-512, AVX2 and the fallback; on aarch64, NEON and the fallback.
  target_compile_definitions(${target} PRIVATE HWY_IS_DEBUG_BUILD=0 HWY_DISABLE_PCLMUL_AES HWY_DISABLE_F16C
    "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
endfunction()
