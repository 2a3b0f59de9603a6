# What `cmake --install` puts where. Nothing in the tree names its prefix, so it can be moved; in return, the program
# counts on finding lib/orrery from its own place.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)
include(${CMAKE_CURRENT_LIST_DIR}/OrreryPlugin.cmake)

add_library(orrery_headers INTERFACE)
target_include_directories(orrery_headers INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/runtime/include>
                           $<INSTALL_INTERFACE:include>)
target_compile_features(orrery_headers INTERFACE c_std_11)
target_link_libraries(orrery_library INTERFACE orrery_headers)
if(ORRERY_SANITIZE)
  target_link_options(orrery_library INTERFACE -fsanitize=${ORRERY_SANITIZE})
endif()

set_target_properties(orrery PROPERTIES EXPORT_NAME program)
foreach(name headers library)
  set_target_properties(orrery_${name} PROPERTIES EXPORT_NAME ${name})
  add_library(Orrery::${name} ALIAS orrery_${name})
endforeach()
install(TARGETS orrery orrery_library orrery_headers EXPORT OrreryTargets RUNTIME DESTINATION bin)
if(TARGET orrery_mpi)
  install(TARGETS orrery_mpi DESTINATION lib/orrery)
endif()

install(DIRECTORY runtime/include/orrery DESTINATION include)
install(DIRECTORY galaxies universes config examples DESTINATION share/orrery)
# The Studio takes Emscripten and npm to build, which a user of the program alone is spared.
install(FILES ${PROJECT_BINARY_DIR}/studio.html DESTINATION share/orrery OPTIONAL)
install(CODE "if(NOT EXISTS \"${PROJECT_BINARY_DIR}/studio.html\")
                message(WARNING \"The Studio is left out, as it is not built. To have it, run tools/build-studio first.\")
              endif()")
install(DIRECTORY doc/ DESTINATION share/doc/orrery)
install(FILES LICENSE DESTINATION share/doc/orrery RENAME copyright)

add_custom_command(TARGET orrery POST_BUILD COMMAND orrery manual > orrery.1 COMMAND orrery completion > orrery.bash
                   BYPRODUCTS orrery.1 orrery.bash)
install(FILES ${PROJECT_BINARY_DIR}/orrery.1 DESTINATION share/man/man1)
install(FILES ${PROJECT_BINARY_DIR}/orrery.bash DESTINATION share/bash-completion/completions RENAME orrery)

# The build folder is a CMake package too, so that plug-ins can be built with nothing installed.
export(EXPORT OrreryTargets NAMESPACE Orrery:: FILE OrreryTargets.cmake)
write_basic_package_version_file(OrreryConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
configure_file(cmake/OrreryConfig.cmake . COPYONLY)
configure_file(cmake/OrreryPlugin.cmake . COPYONLY)
install(EXPORT OrreryTargets NAMESPACE Orrery:: DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/Orrery)
install(FILES cmake/OrreryConfig.cmake cmake/OrreryPlugin.cmake ${PROJECT_BINARY_DIR}/OrreryConfigVersion.cmake
        DESTINATION ${CMAKE_INSTALL_LIBDIR}/cmake/Orrery)

string(REGEX REPLACE "[^/]+" ".." prefix_from_pkgconfig ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
configure_file(cmake/orrery.pc.in generated/orrery.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/generated/orrery.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
