#include "codegen/emit/generate.hpp"

#include "codegen/emit/bundle_runtime.hpp"
#include "codegen/emit/cpp_text.hpp"
#include "codegen/emit/cpp_types.hpp"
#include "codegen/emit/render.hpp"
#include "codegen/emit/views.hpp"
#include "codegen/support/digest.hpp"
#include "codegen/support/encoding.hpp"
#include "codegen/support/strings.hpp"
#include "cw/version.hpp"

namespace cw {
namespace {

Json job(const std::string& path, const std::string& layout, const Json& data) {
  return {{"path", path}, {"template", layout + ".j2"}, {"data", data}};
}

std::string stem_of(const Model& model) { return snake_case(model.name) + "_"; }

std::string stem_of(const Model& model, const Role& role) {
  return stem_of(model) + cpp::identifier(role.name);
}

Json code_job(const Model& model, const std::string& path, const std::string& layout, Json view) {
  view.update({{"source", cpp::comment(model.files.front())},
               {"stem", stem_of(model)},
               {"namespace", cpp::namespace_of(model)},
               {"runtime_version", kRuntimeVersion}});
  return job(path, layout, view);
}

/// With `only`, the other roles are left out.
Json node_jobs(const Model& model, const Role* only) {
  Json jobs = Json::array(
      {code_job(model, stem_of(model) + "messages.hpp", "messages.hpp", messages_view(model))});
  for (const Role& role : model.roles) {
    if (only == nullptr || only == &role) {
      const Json view = role_view(model, role);
      jobs.push_back(code_job(model, stem_of(model, role) + ".hpp", "role.hpp", view));
      jobs.push_back(code_job(model, node_source(model, role), "role.cpp", view));
    }
  }
  return jobs;
}

Json code_jobs(const Model& model, const std::string& fingerprint) {
  const std::string stem = stem_of(model);
  Json jobs = node_jobs(model, nullptr);
  const auto add = [&](const std::string& path, const std::string& layout, const Json& view) {
    jobs.push_back(code_job(model, path, layout, view));
  };
  add("verify/" + stem + "monitors.hpp", "monitors.hpp", monitors_view(model));
  add("verify/" + stem + "module.cpp", "module.cpp", module_view(model));
  add("verify/" + stem + "fingerprint.cpp", "fingerprint.cpp", {{"fingerprint", fingerprint}});
  return jobs;
}

/// The host tools use neither the model's name and title nor its bit rates. Without them, a variant
/// shares with its base every file that it leaves as it was.
Json module_jobs(Model model) {
  model.name = "model";
  model.files = {"model.yaml"};
  model.title.clear();
  for (Bus& bus : model.buses) {
    bus.bitrate = 0;
  }
  return code_jobs(model, "");
}

std::string eds_name(const Model& model, const Role& role, const Device& device) {
  return model.name + "_" + role.name +
         (role.devices.size() > 1 ? "_" + model.buses[device.bus].name : "") + ".eds";
}

std::string render_one(const std::string& layout, const Json& view,
                       const Installation& installation) {
  return render(Json::array({job("", layout, view)}).dump(), installation).at("");
}

}  // namespace

FileSet generate_all(const Model& model, const Installation& installation) {
  Json jobs = code_jobs(model, fingerprint(model));
  std::vector<std::string> databases;
  for (const Bus& bus : model.buses) {
    databases.push_back(model.name + (model.buses.size() > 1 ? "_" + bus.name : "") + ".dbc");
    jobs.push_back(
        job(databases.back(), "bus.dbc", dbc_view(model, position_of(bus, model.buses))));
  }
  for (const Role& role : model.roles) {
    for (const Device& device : role.devices) {
      const std::string name = eds_name(model, role, device);
      jobs.push_back(job(name, "device.eds", eds_view(model, role, device, name)));
    }
  }
  jobs.push_back(job(model.name + ".md", "page.md", page_view(model)));
  FileSet files = render(jobs.dump(), installation);
  for (const std::string& database : databases) {
    files[database] = windows_1252_if_lossless(files[database]);
  }
  return files;
}

FileSet generate_module(const Model& model, const Installation& installation,
                        const fs::path& cache) {
  return render(module_jobs(model).dump(), installation, cache);
}

std::string node_source(const Model& model, const Role& role) {
  return stem_of(model, role) + ".cpp";
}

FileSet generate_firmware(const Model& model, const Board& board,
                          const Installation& installation) {
  Json jobs = node_jobs(model, &model.roles[board.role]);
  jobs.push_back(code_job(model, kFirmwareFile, "firmware.cpp", firmware_view(model, board)));
  return render(jobs.dump(), installation);
}

FileSet generate_library(Model model, std::size_t role, const std::string& version,
                         const Installation& installation) {
  model.engine = EngineKind::portable;
  const std::string prefix = stem_of(model, model.roles[role]);
  Json view = library_view(model, model.roles[role], prefix);
  view["version"] = version;
  const auto add = [&](Json& jobs, const std::string& path, const std::string& layout) {
    view["path"] = path;
    jobs.push_back(code_job(model, path, "library/" + layout, view));
  };

  Json source_jobs = node_jobs(model, &model.roles[role]);
  add(source_jobs, prefix + ".h", "interface.h");
  add(source_jobs, prefix + "_c.cpp", "interface.cpp");
  FileSet sources = render(source_jobs.dump(), installation);
  bundle_runtime(sources, installation.runtime());

  Json other_jobs = Json::array();
  for (const char* path :
       {"README.md", "CMakeLists.txt", "idf_component.yml", "library.json", "library.properties",
        "zephyr/CMakeLists.txt", "zephyr/Kconfig", "zephyr/module.yml",
        "examples/esp32_twai/CMakeLists.txt", "examples/esp32_twai/main/CMakeLists.txt",
        "examples/esp32_twai/sdkconfig.defaults", "examples/zephyr/CMakeLists.txt",
        "examples/zephyr/prj.conf"}) {
    add(other_jobs, path, "manifests");
  }
  add(other_jobs, "examples/esp32_arduino/esp32_arduino.ino", "twai.c");
  add(other_jobs, "examples/esp32_twai/main/main.c", "twai.c");
  add(other_jobs, "examples/stm32cube/run_node.c", "stm32cube.c");
  add(other_jobs, "examples/zephyr/src/main.c", "zephyr.c");
  FileSet files = render(other_jobs.dump(), installation);
  for (auto& [path, text] : sources) {
    files["src/" + path] = std::move(text);
  }
  return files;
}

std::string generate_dbc(const Model& model, std::size_t bus, const Installation& installation) {
  return windows_1252_if_lossless(render_one("bus.dbc", dbc_view(model, bus), installation));
}

std::string generate_eds(const Model& model, const Role& role, const Device& device,
                         const Installation& installation) {
  return render_one("device.eds", eds_view(model, role, device, eds_name(model, role, device)),
                    installation);
}

std::string generate_page(const Model& model, const Installation& installation) {
  return render_one("page.md", page_view(model), installation);
}

std::string generate_json(const Model& model) { return describe_model(model).dump(2) + "\n"; }

std::string fingerprint(const Model& model) { return digest(module_jobs(model).dump()); }

}  // namespace cw
