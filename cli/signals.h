#pragma once

namespace railrisk {

/// From now on Ctrl-C, SIGTERM and SIGHUP ask the run to stop, so that it can remove its unfinished file.
/// Another signal, a few seconds after the first, ends the process at once.
void catch_stop_signals();

bool stop_requested();

}  // namespace railrisk
