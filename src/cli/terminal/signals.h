// Turns SIGINT, SIGTERM and SIGHUP into a request to stop, so that a run can tidy up before it ends.
#pragma once

#include <atomic>
#include <csignal>
#include <optional>
#include <stop_token>
#include <thread>

namespace isomarch {

// Create the watcher before any other thread starts, so that all threads inherit the mask that blocks these signals. If
// the run has not ended shortly after a signal, as when it is waiting for input, the process is ended by force.
class SignalWatcher {
 public:
  SignalWatcher();
  ~SignalWatcher();

  std::stop_token stop_token() const { return stop_.get_token(); }
  // 128 plus the signal's number, once one has come.
  std::optional<int> exit_status() const;

 private:
  void watch();

  sigset_t signals_{};
  std::atomic<int> received_ = 0;
  std::stop_source stop_;
  std::thread thread_;
};

}  // namespace isomarch
