# The Python package. build/python/orrery is made of links, so it is never stale and its making needs no Python.
file(GLOB python_sources CONFIGURE_DEPENDS tools/python/orrery/*.py tools/python/orrery/py.typed)

# Gives a package folder the library and the examples, as links into these two folders.
function(orrery_link_python_data package library_folder examples_folder)
  file(REMOVE_RECURSE ${package})
  file(MAKE_DIRECTORY ${package}/examples)
  file(CREATE_LINK ${library_folder}/liborrery.so.${library_abi} ${package}/liborrery.so SYMBOLIC)
  foreach(folder config universes)
    file(CREATE_LINK ${examples_folder}/${folder} ${package}/examples/${folder} SYMBOLIC)
  endforeach()
endfunction()

orrery_link_python_data(${PROJECT_BINARY_DIR}/python/orrery ../.. ${PROJECT_SOURCE_DIR})
foreach(source ${python_sources})
  get_filename_component(name ${source} NAME)
  file(CREATE_LINK ${source} ${PROJECT_BINARY_DIR}/python/orrery/${name} SYMBOLIC)
endforeach()

# Under the prefix /usr, this is where Debian's Python looks.
set(python_destination lib/python3/dist-packages/orrery)
orrery_link_python_data(${PROJECT_BINARY_DIR}/generated/python ../../../../${CMAKE_INSTALL_LIBDIR}
                        ../../../../../share/orrery)
install(FILES ${python_sources} DESTINATION ${python_destination})
install(DIRECTORY ${PROJECT_BINARY_DIR}/generated/python/ DESTINATION ${python_destination})
