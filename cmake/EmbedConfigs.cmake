# Writes the C++ file that holds the configs: cmake -DFOLDER=configs -DFILES=... -DOUTPUT=... -P EmbedConfigs.cmake
set(entries "")
foreach(path IN LISTS FILES)
  file(RELATIVE_PATH name "${FOLDER}" "${path}")
  file(READ "${path}" bytes HEX)
  string(REGEX REPLACE "(..)" "\\\\x\\1" bytes "${bytes}")
  string(APPEND entries "      {\"${name}\", \"${bytes}\"},\n")
endforeach()

file(WRITE "${OUTPUT}" "#include \"base/files/input.hpp\"

const std::map<std::string_view, std::string_view>& pulsemill::built_in_files() {
  static const std::map<std::string_view, std::string_view> files{
${entries}  };
  return files;
}
")
