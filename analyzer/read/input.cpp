#include "read/input.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <cstring>

#include "console/encoding.hpp"

namespace analyzer {

namespace {
constexpr std::size_t chunk = 1 << 16;
}

void Input::Close::operator()(std::FILE* file) const {
  if (file != stdin) std::fclose(file);
}

Input Input::open(const std::string& path) {
  File file(path == "-" ? stdin : std::fopen(path.c_str(), "rb"));
  if (!file) refuse("cannot open it: {}", std::strerror(errno));
  return Input(std::move(file));
}

Input Input::of_bytes(std::string bytes) { return Input(std::move(bytes)); }

Input::Input(std::string bytes) : held_(std::move(bytes)), size_(held_.size()) {}

Input::Input(File file) : file_(std::move(file)), held_(4096, '\0') {
  struct stat status {};
  if (fstat(fileno(file_.get()), &status) == 0) {
    if (S_ISDIR(status.st_mode)) refuse("it is a folder: name the files in it");
    if (S_ISREG(status.st_mode) && ftello(file_.get()) == 0) size_ = status.st_size;
  }
  held_.resize(read_file(held_.data(), held_.size()));
}

std::size_t Input::read_file(void* bytes, std::size_t count) {
  if (!file_ || count == 0) return 0;
  const std::size_t done = std::fread(bytes, 1, count, file_.get());
  if (done < count && std::ferror(file_.get())) refuse("cannot read it: {}", std::strerror(errno));
  return done;
}

std::size_t Input::read(void* bytes, std::size_t count) {
  char* const out = static_cast<char*>(bytes);
  std::size_t done = position() < held_.size() ? held_.copy(out, count, position()) : 0;
  done += read_file(out + done, count - done);
  position_.store(position() + done, std::memory_order_relaxed);
  return done;
}

int Input::get() {
  unsigned char byte = 0;
  return read(&byte, 1) == 1 ? byte : EOF;
}

int Input::peek() {
  if (position() < held_.size()) return static_cast<unsigned char>(held_[position()]);
  return file_ ? std::ungetc(std::getc(file_.get()), file_.get()) : EOF;
}

std::string Input::read_up_to(std::uint64_t count) {
  std::string bytes;
  if (size_ && *size_ > position()) bytes.reserve(std::min(count, *size_ - position() + chunk));
  while (bytes.size() < count) {
    const std::size_t before = bytes.size();
    const std::size_t wanted = std::min<std::uint64_t>(chunk, count - before);
    bytes.resize(before + wanted);
    bytes.resize(before + read(&bytes[before], wanted));
    if (bytes.size() < before + wanted) break;
  }
  return bytes;
}

std::string Input::read_all(std::uint64_t limit, std::string_view refusal) {
  if (size_.value_or(0) <= limit) {
    std::string bytes = read_up_to(limit);
    if (peek() == EOF) return bytes;
  }
  refuse("{}", refusal);
}

void Input::seek(std::uint64_t position) {
  const auto offset = off_t(std::max<std::uint64_t>(position, held_.size()));
  if (file_ && fseeko(file_.get(), offset, SEEK_SET) != 0) {
    refuse("cannot seek in it: {}", std::strerror(errno));
  }
  position_.store(position, std::memory_order_relaxed);
}

Input Input::spool() {
  File copy(std::tmpfile());
  bool written = copy != nullptr;
  while (written && peek() != EOF) {
    const std::string bytes = read_up_to(chunk);
    written = std::fwrite(bytes.data(), 1, bytes.size(), copy.get()) == bytes.size();
  }
  if (!written || fseeko(copy.get(), 0, SEEK_SET) != 0) {
    refuse("cannot copy the pipe to a temporary file: {}", std::strerror(errno));
  }
  return Input(std::move(copy));
}

std::string read_text(Input& input) {
  return decode_file(
      input.read_all(1 << 29, "the text passes the limit of 512 MiB: save it as NPY"));
}

}  // namespace analyzer
