cmake_minimum_required(VERSION 3.25)
project(Beacon VERSION 2.4.1 LANGUAGES C)

# cmake-lens: readonly
set(BEACON_ABI ${PROJECT_VERSION_MAJOR})
set(BEACON_PACKAGE beacon-${PROJECT_VERSION})

# Only a real configure can tell whether these libraries are installed.
find_library(SSL_LIBRARY ssl)
find_library(ZLIB_LIBRARY z)

set(FEATURES http dns)
if(SSL_LIBRARY)
  list(APPEND FEATURES tls)
endif()
if(ZLIB_LIBRARY)
  list(APPEND FEATURES gzip)
endif()

# Hover a variable to see its value here. Press F12 to see who set it.
message(STATUS "${BEACON_PACKAGE} has: ${FEATURES}")

# A mistake: this variable is read-only.
set(BEACON_ABI 3)

include(cmake/Warnings.cmake)
choose_warnings(WARNINGS)

add_subdirectory(net)
