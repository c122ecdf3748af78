# Puts flags after all others, also after those that an enclosing project adds later or passes through link_libraries().
# The flags of linked targets come last, in the order of linking, so these are on a target that is linked at the very end.
function(pincer_final_options target)
  if(NOT TARGET ${target}-final-options)
    add_library(${target}-final-options INTERFACE)
    cmake_language(EVAL CODE "cmake_language(DEFER DIRECTORY [[${CMAKE_SOURCE_DIR}]]
      CALL set_property TARGET ${target} APPEND PROPERTY LINK_LIBRARIES ${target}-final-options)")
  endif()
  # As one group, or CMake would drop a flag that it has seen before.
  list(JOIN ARGN " " flags)
  target_compile_options(${target}-final-options INTERFACE "SHELL:${flags}")
endfunction()

# Flags for the project's own targets.
function(pincer_compile_options target)
  set_target_properties(${target} PROPERTIES CXX_EXTENSIONS OFF)
  target_compile_features(${target} PUBLIC cxx_std_20)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow $<$<BOOL:${PINCER_WERROR}>:-Werror>)
  # Contraction is turned off twice, as some versions of Clang reset it with -fno-fast-math, and warn if it was "fast".
  pincer_final_options(${target} -ffp-contract=off -fno-fast-math -ffp-contract=off -fno-math-errno)
  # At -O3, GCC 12 falsely finds an overlap in "literal" + std::string.
  if(CMAKE_CXX_COMPILER_ID STREQUAL GNU AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
endfunction()

# Access to the headers under lib/, for the library and its tests.
function(pincer_use_internals target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/lib)
  target_include_directories(${target} SYSTEM PRIVATE ${PINCER_HIGHWAY_INCLUDE_DIR})
  # On x86-64 that leaves AVX-512, AVX2 and the fallback; on aarch64, NEON and the fallback. Each version of
  # Highway adds targets, so those to keep are listed. The bit after HWY_NEON is HWY_NEON_WITHOUT_AES from 1.0.4 on.
  target_compile_definitions(${target} PRIVATE HWY_IS_DEBUG_BUILD=0 HWY_DISABLE_PCLMUL_AES HWY_DISABLE_F16C
    "HWY_DISABLED_TARGETS=(~(HWY_AVX3|HWY_AVX2|HWY_NEON|(HWY_NEON*2)|HWY_EMU128|HWY_SCALAR))")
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
