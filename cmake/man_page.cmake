# cmake -DPROGRAM=batten -DOUTPUT=batten.1 -P man_page.cmake
# Makes the man page from the command's own help, so that the two cannot differ.

function(read_help result)
  execute_process(COMMAND ${PROGRAM} ${ARGN} OUTPUT_VARIABLE text COMMAND_ERROR_IS_FATAL ANY)
  string(REPLACE "\\" "\\e" text "${text}")
  string(REGEX REPLACE "\n(['.])" "\n\\\\&\\1" text "${text}")
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

read_help(version --version)
string(STRIP "${version}" version)
set(page ".TH BATTEN 1 \"\" \"${version}\" \"User Commands\"
.SH NAME
batten - evaluate and tessellate B-spline, Bezier and NURBS curves and surfaces
.SH SYNOPSIS
.B batten
VERB [FILE] [OPTION]...
.SH DESCRIPTION
Results go to standard output and messages to standard error. A file named with -o appears whole
or not at all, and its ending picks its format. Coordinates keep the input's unit.
.SH VERBS
")

read_help(overview --help)
string(REGEX MATCHALL "\n  [a-z]+" verbs "${overview}")
foreach(verb ${verbs})
  string(STRIP ${verb} verb)
  read_help(help ${verb} --help)
  string(REGEX REPLACE "^Usage: ([^\n]*)\n\n" ".SS ${verb}\n.B \\1\n.PP\n" help "${help}")
  string(REPLACE "\n\nOptions:" "" help "${help}")
  # An option's words start in column 25, or on the next line if it is long.
  string(REPEAT "[^\n]" 20 option)
  string(REGEX REPLACE "\n  (-[^\n]*)\n   +" "\n.TP\n.B \\1\n" help "${help}")
  string(REGEX REPLACE "\n  (-${option}) " "\n.TP\n.B \\1\n" help "${help}")
  string(REGEX REPLACE " +\n" "\n" help "${help}")
  string(APPEND page "${help}")
endforeach()

string(APPEND page ".SH ENVIRONMENT
.TP
.B BATTEN_KERNEL
scalar, avx2, avx512 or neon, in place of the widest kernel that the CPU runs
.TP
.B OMP_NUM_THREADS
the most threads to use
.SH EXIT STATUS
0 if all was done, 1 if something was refused or left out, 2 for wrong usage.
.SH SEE ALSO
The manual in share/doc/batten, under the prefix where Batten is installed.
")
string(REPLACE "-" "\\-" page "${page}")
file(WRITE ${OUTPUT} "${page}")
