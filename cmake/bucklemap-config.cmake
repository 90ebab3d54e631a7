include("${CMAKE_CURRENT_LIST_DIR}/bucklemap-targets.cmake")
if(NOT TARGET bucklemap::bucklemap)
  add_library(bucklemap::bucklemap ALIAS bucklemap)
endif()
