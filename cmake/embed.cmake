# cmake -DFILES=a;b -DOUTPUT=file.c -P embed.cmake: writes the table that io/embedded.h declares.
set(arrays "")
set(entries "")
foreach(path IN LISTS FILES)
  get_filename_component(name "${path}" NAME)
  string(MAKE_C_IDENTIFIER "${name}" symbol)
  file(READ "${path}" bytes HEX)
  string(REGEX REPLACE "(..)" "'\\\\x\\1'," bytes "${bytes}")
  string(APPEND arrays "static const char ${symbol}[] = {${bytes}0};\n")
  string(APPEND entries "{\"${name}\", ${symbol}},\n")
endforeach()
file(WRITE "${OUTPUT}" "#include \"io/embedded.h\"\n${arrays}"
           "const embedded_file embedded_files[] = {\n${entries}{0, 0}};\n")
