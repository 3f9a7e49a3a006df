// Opening the Catalyst module, which alone brings ParaView into the process.
#pragma once

#include <memory>

#include "visualization/adaptor.h"

namespace plasmofront {

using AdaptorFactory = decltype(&plasmofront_make_adaptor);

/// Throws a RunError that says what is missing. It does not communicate.
AdaptorFactory load_catalyst_module();

/// Starts ParaView, and leaves the handlers of SIGINT and SIGTERM as they were.
std::unique_ptr<Adaptor> start_adaptor(AdaptorFactory factory, const AdaptorSetup& setup);

}  // namespace plasmofront
