// Reads files whole, and writes them so that a failure leaves the old ones as they were.
#pragma once

#include <cstdio>
#include <filesystem>
#include <map>
#include <string>
#include <string_view>

namespace cw {

namespace fs = std::filesystem;

/// Stops after `most` bytes.
std::string read_file(const fs::path& path, std::size_t most = std::string::npos);

/// Writes beside the target, and takes its place on `commit`. A pipe or a device is written to
/// directly, and a symbolic link is followed.
class AtomicFile {
 public:
  explicit AtomicFile(const fs::path& path);
  AtomicFile(const AtomicFile&) = delete;
  AtomicFile& operator=(const AtomicFile&) = delete;
  ~AtomicFile();

  void write(std::string_view bytes);

  /// Everything that can run out of space happens here, before `commit`.
  void close();
  void commit();

 private:
  [[noreturn]] void fail() const;

  fs::path target_;
  fs::path temporary_;
  std::FILE* stream_ = nullptr;
};

void write_file(const fs::path& path, std::string_view bytes);

/// By path within a folder.
using FileSet = std::map<std::string, std::string>;

/// Replaces no file until all are written. One that would not change keeps its time stamp.
void write_files(const fs::path& folder, const FileSet& files);

/// A new folder that goes away with this object.
class ScratchFolder {
 public:
  explicit ScratchFolder(const fs::path& parent = fs::temp_directory_path());
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;
  ~ScratchFolder();

  [[nodiscard]] const fs::path& path() const { return path_; }

 private:
  fs::path path_;
};

}  // namespace cw
