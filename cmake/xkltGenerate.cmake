# xklt_generate(TARGET <target> SIZES <n>... [NAME <name>] [RHO <rho>] [LANG c|c++]
#               [ENDS <first> <last>] [ENDS_H <first> <last>] [ENDS_V <first> <last>]
#               [AR <a1>...] [AR_H <a1>...] [AR_V <a1>...]
#               [COVARIANCE <file>] [COVARIANCE_H <file>] [COVARIANCE_V <file>]
#               [OPTIONS <flag>...])
#
# Runs `xklt generate` as part of the build, and puts <name>.hpp, or <name>.h for C, on the target's
# include path. The command is the program that XKLT_COMMAND names, or else xklt::command.
# A relative path to a covariance starts from the current source folder.

cmake_policy(PUSH)
cmake_policy(VERSION 3.21)

# A subproject builds the command only once a call needs it.
function(_xklt_find_command result)
  if(XKLT_COMMAND)
    find_program(program NAMES "${XKLT_COMMAND}" NO_CACHE NO_CMAKE_FIND_ROOT_PATH)
    if(NOT program)
      message(FATAL_ERROR "xklt_generate: XKLT_COMMAND is '${XKLT_COMMAND}', which is no program")
    endif()
    set(${result} "${program}" PARENT_SCOPE)
    return()
  endif()
  if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
    message(FATAL_ERROR "xklt_generate: a cross build cannot run its own xklt command; "
                        "set XKLT_COMMAND to one that runs on this machine")
  endif()
  if(NOT TARGET xklt::command)
    cmake_path(GET CMAKE_CURRENT_FUNCTION_LIST_DIR PARENT_PATH source)
    if(NOT EXISTS "${source}/generator/CMakeLists.txt")
      message(FATAL_ERROR "xklt_generate: this xklt was installed without its command; "
                          "install it with XKLT_BUILD_GENERATOR=ON, or set XKLT_COMMAND")
    endif()
    set(XKLT_BUILD_GENERATOR ON)
    foreach(part BUILD_RUNTIME BUILD_EXAMPLES BUILD_BENCH INSTALL)
      set(XKLT_${part} OFF)
    endforeach()
    add_subdirectory("${source}" "${CMAKE_BINARY_DIR}/xklt-command" EXCLUDE_FROM_ALL)
  endif()
  set(${result} xklt::command PARENT_SCOPE)
endfunction()

function(xklt_generate)
  cmake_parse_arguments(PARSE_ARGV 0 arg ""
    "TARGET;NAME;RHO;LANG;COVARIANCE;COVARIANCE_H;COVARIANCE_V"
    "SIZES;ENDS;ENDS_H;ENDS_V;AR;AR_H;AR_V;OPTIONS")
  if(DEFINED arg_KEYWORDS_MISSING_VALUES)
    list(REMOVE_ITEM arg_KEYWORDS_MISSING_VALUES OPTIONS)
  endif()
  if(arg_KEYWORDS_MISSING_VALUES)
    message(FATAL_ERROR "xklt_generate: ${arg_KEYWORDS_MISSING_VALUES} needs a value")
  endif()
  if(NOT TARGET "${arg_TARGET}")
    message(FATAL_ERROR "xklt_generate: TARGET is '${arg_TARGET}'; name a target that exists")
  endif()

  # Flags pass through with or without the keyword. Those that name the file are read here too.
  set(flags ${arg_UNPARSED_ARGUMENTS} ${arg_OPTIONS})
  if(DEFINED arg_SIZES)
    list(JOIN arg_SIZES "," sizes)
    string(REGEX MATCH ",(--.*)" trailing "${sizes}")
    if(trailing)
      message(FATAL_ERROR "xklt_generate: SIZES takes lengths alone; put flags after OPTIONS")
    endif()
    list(PREPEND flags -n ${sizes})
  endif()
  foreach(key NAME RHO LANG ENDS ENDS_H ENDS_V AR AR_H AR_V COVARIANCE COVARIANCE_H COVARIANCE_V)
    if(NOT DEFINED arg_${key})
      continue()
    endif()
    list(JOIN arg_${key} "," value)
    if(key MATCHES "^ENDS" AND NOT value MATCHES "^[^,]+,[^,]+$")
      message(FATAL_ERROR "xklt_generate: ${key} is '${value}'; give two ends, as in "
                          "${key} -0.5 1, and put flags after OPTIONS")
    elseif(key MATCHES "^AR" AND value MATCHES ",--")
      message(FATAL_ERROR "xklt_generate: ${key} takes coefficients alone; put flags after OPTIONS")
    endif()
    string(TOLOWER ${key} flag)
    string(REPLACE "_" "-" flag ${flag})
    list(APPEND flags "--${flag}=${value}")
  endforeach()
  string(REGEX MATCHALL "--covariance(-[hv])?[=;][^;]+" files "${flags}")
  string(REGEX REPLACE "(^|;)--covariance(-[hv])?[=;]" "\\1" files "${files}")
  set(inputs "")
  foreach(file IN LISTS files)
    cmake_path(ABSOLUTE_PATH file NORMALIZE)
    list(APPEND inputs "${file}")
  endforeach()
  set(name klt)
  if(";${flags};" MATCHES ";--name[=;]([^;]*);")
    set(name "${CMAKE_MATCH_1}")
  endif()
  if(NOT name MATCHES "^[A-Za-z_][A-Za-z0-9_]*$")
    message(FATAL_ERROR "xklt_generate: NAME is '${name}'; use letters, digits and underscores")
  endif()
  set(header ${name}.hpp)
  if(";${flags};" MATCHES ";--(lang[=;]c|arithmetic[=;](fixed|lifting));")
    set(header ${name}.h)
  endif()

  _xklt_find_command(command)
  set(folder "${CMAKE_CURRENT_BINARY_DIR}/xklt-generated/${arg_TARGET}")
  add_custom_command(
    OUTPUT "${folder}/${header}"
    COMMAND "${command}" generate ${flags} -o "${folder}"
    DEPENDS "${command}" ${inputs}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    COMMENT "Generating ${header} for ${arg_TARGET}"
    VERBATIM)
  # A target of its own lets the call stand in another folder than its TARGET.
  add_custom_target(${arg_TARGET}-${header} DEPENDS "${folder}/${header}")
  add_dependencies(${arg_TARGET} ${arg_TARGET}-${header})
  get_target_property(type ${arg_TARGET} TYPE)
  set(scope PRIVATE)
  if(type STREQUAL "INTERFACE_LIBRARY")
    set(scope INTERFACE)
  endif()
  target_include_directories(${arg_TARGET} ${scope} "$<BUILD_INTERFACE:${folder}>")
endfunction()

cmake_policy(POP)
