# The Debian package, which `cpack` makes in the build folder.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME orrery)
set(CPACK_PACKAGE_CONTACT "The Orrery authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION
    "Orrery answers block diagrams of queues and TCP/IP networks by simulation,\nby queueing theory and by traffic-flow analysis.")
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON) # which also runs ldconfig after installing

# dpkg-shlibdeps finds the libraries. It cannot see Graphviz's layout plug-ins, or gnuplot, which is a child process.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "graphviz, gnuplot-nox | gnuplot")
# Only some releases ship the neato plug-in apart from graphviz, so it cannot be required.
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "fonts-liberation, libgvplugin-neato-layout8")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "openmpi-bin, gcc, cmake, bash-completion")
include(CPack)
