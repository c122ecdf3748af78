# Flags for the project's own targets. They follow any flags of an enclosing project, and so override its -ffast-math.
function(pincer_compile_options target)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -fno-fast-math -ffp-contract=off -fno-math-errno
                                           $<$<BOOL:${PINCER_WERROR}>:-Werror>)
  # At -O3, GCC 12 falsely finds an overlap in "literal" + std::string.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
endfunction()

# Access to the headers under lib/, for the library and its tests.
function(pincer_use_internals target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/lib)
  target_include_directories(${target} SYSTEM PRIVATE ${PINCER_HIGHWAY_INCLUDE_DIR})
  # On x86-64 that leaves AVX-512, AVX2 and the fallback; on aarch64, NEON and the fallback.
  target_compile_definitions(${target} PRIVATE HWY_IS_DEBUG_BUILD=0 HWY_DISABLE_PCLMUL_AES HWY_DISABLE_F16C
    "HWY_DISABLED_TARGETS=(HWY_SSSE3|HWY_SSE4|HWY_AVX3_DL|HWY_SVE|HWY_SVE2|HWY_SVE_256|HWY_SVE2_128)")
  # Every aarch64 processor has NEON. These keep Highway from asking for the cryptographic instructions too, by a target
  # attribute that GCC does not pass on to implicit constructors.
  if(CMAKE_SYSTEM_PROCESSOR MATCHES "aarch64|arm64")
    target_compile_definitions(${target} PRIVATE TOOLCHAIN_MISS_SYS_AUXV_H HWY_COMPILE_ALL_ATTAINABLE)
  endif()
endfunction()

# Compiles the files of each folder as one unit, which is several times quicker. Highway includes a file once for each
# target, so those stay on their own.
function(pincer_unite_sources target)
  if(DEFINED CMAKE_UNITY_BUILD AND NOT CMAKE_UNITY_BUILD)
    return()
  endif()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    file(STRINGS ${source} is_per_target REGEX "hwy/foreach_target.h")
    if(NOT is_per_target)
      get_filename_component(path ${source} ABSOLUTE)
      get_filename_component(folder ${path} DIRECTORY)
      get_filename_component(folder ${folder} NAME)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${folder})
    endif()
  endforeach()
endfunction()
