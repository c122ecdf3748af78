# The Debian package, which `cpack` makes in the build folder.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The pincer authors")
set(CPACK_PACKAGE_DESCRIPTION "A command line and a C++ library that bound the range of a function from
inside and outside, with every rounding error counted. They also enclose
global optima and prove that equations have solutions.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What the installed headers include, and what a program that links the static library must link too.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "coinor-libclp-dev, libflint-arb-dev, libfmt-dev, libgmp-dev, libmpfi-dev, libmpfr-dev, libsuitesparse-dev, libtbb-dev")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS libeigen3-dev)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS bash-completion)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/compress-manual.cmake)
include(CPack)
