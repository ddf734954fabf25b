#include "codegen/support/digest.hpp"

#include <boost/uuid/name_generator_sha1.hpp>
#include <boost/uuid/nil_generator.hpp>
#include <boost/uuid/uuid_io.hpp>

#include "codegen/support/strings.hpp"

namespace cw {

std::string digest(std::string_view content) {
  const boost::uuids::name_generator_sha1 generator{boost::uuids::nil_uuid()};
  return replace_all(boost::uuids::to_string(generator(content.data(), content.size())), "-", "");
}

}  // namespace cw
