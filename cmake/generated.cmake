# Files that the build writes for C to include.

# Writes MACRO(name) for each name into a file, for C to include.
function(orrery_write_list file macro)
  list(TRANSFORM ARGN REPLACE "(.+)" "${macro}(\\1)\n" OUTPUT_VARIABLE lines)
  string(REPLACE ";" "" lines "${lines}")
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/generated/${file} CONTENT "${lines}")
endfunction()

# Writes TEXT(name, bytes...) for each file, with its name without the folder or ending, and its bytes with a zero.
function(orrery_embed_each file)
  set(lines "")
  foreach(source ${ARGN})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
    get_filename_component(name ${source} NAME_WLE)
    file(READ ${source} content HEX)
    string(REGEX REPLACE "(..)" ",0x\\1" bytes "${content}00")
    string(APPEND lines "TEXT(\"${name}\"${bytes})\n")
  endforeach()
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/generated/${file} CONTENT "${lines}")
endfunction()

# Writes the bytes of some files, one after another and then a zero, for C to include as an array's items.
function(orrery_embed file)
  set(bytes "")
  foreach(source ${ARGN})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
    file(READ ${source} content HEX)
    string(APPEND bytes "${content}")
  endforeach()
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}00")
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/generated/${file} CONTENT "${bytes}\n")
endfunction()

# The same for JavaScript's modules, which become one script: each is a function that hands on what it exports. They may
# import only names as they are, and export only declarations.
function(orrery_embed_modules file)
  set(script "\"use strict\";\n")
  foreach(source ${ARGN})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${source})
    file(READ ${source} content)
    string(REGEX MATCHALL "\nexport [a-z]+ [A-Za-z_0-9]+" names "${content}")
    list(TRANSFORM names REPLACE ".* " "")
    list(JOIN names ", " names)
    string(REGEX REPLACE "\nimport [^;]*;" "" content "${content}")
    string(REPLACE "\nexport " "\n" content "${content}")
    string(APPEND script "const {${names}} = (() => {\n${content}return {${names}};\n})();\n")
  endforeach()
  string(HEX "${script}" bytes)
  string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}00")
  file(GENERATE OUTPUT ${PROJECT_BINARY_DIR}/generated/${file} CONTENT "${bytes}\n")
endfunction()
