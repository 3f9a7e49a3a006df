#include "output/fields/catalyst_module.h"

#include <dlfcn.h>

#include <csignal>

#include "output/fields/catalyst_settings.h"
#include "plasmofront/errors.h"

namespace plasmofront {
namespace {

bool paraview_has_started = false;

}  // namespace

AdaptorFactory load_catalyst_module() {
  if (!catalyst_is_available())
    throw RunError(
        "This plasmofront was built without ParaView. Install the packages paraview-dev and python3-paraview "
        "and build again, or leave Catalyst/Scripts empty and Catalyst/Live false.");
  if (paraview_has_started)
    throw RunError("ParaView can start only once in a process, and an earlier run used it.");
  // Python's extension modules find the interpreter only among global symbols.
  void* module = dlopen(catalyst_module_file().c_str(), RTLD_LAZY | RTLD_GLOBAL);
  void* factory = module != nullptr ? dlsym(module, "plasmofront_make_adaptor") : nullptr;
  if (factory == nullptr)
    throw RunError(std::string("ParaView does not load: ") + dlerror() +
                   ". Install the packages paraview and python3-paraview.");
  return reinterpret_cast<AdaptorFactory>(factory);
}

std::unique_ptr<Adaptor> start_adaptor(AdaptorFactory factory, const AdaptorSetup& setup) {
  paraview_has_started = true;
  // ParaView and Python replace the handlers as they start. A signal that comes meanwhile waits.
  sigset_t stops;
  sigemptyset(&stops);
  sigaddset(&stops, SIGINT);
  sigaddset(&stops, SIGTERM);
  sigset_t mask;
  pthread_sigmask(SIG_BLOCK, &stops, &mask);
  struct sigaction on_interrupt {};
  struct sigaction on_terminate {};
  sigaction(SIGINT, nullptr, &on_interrupt);
  sigaction(SIGTERM, nullptr, &on_terminate);

  std::unique_ptr<Adaptor> adaptor(factory(setup));

  sigaction(SIGINT, &on_interrupt, nullptr);
  sigaction(SIGTERM, &on_terminate, nullptr);
  pthread_sigmask(SIG_SETMASK, &mask, nullptr);
  return adaptor;
}

}  // namespace plasmofront
