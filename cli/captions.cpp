#include "captions.hpp"

namespace pincer::cli {

Captions captions_of(const Invocation& call) {
  if (const std::optional<std::string> title = call.value("--title")) return {*title};
  Captions captions;
  for (const std::vector<std::string>& words :
       {call.statements(), call.values("--param"), call.values("--file"), call.values("--name")}) {
    for (const std::string& word : words) captions.title.append(captions.title.empty() ? "" : ",  ").append(word);
  }
  return captions;
}

}  // namespace pincer::cli
