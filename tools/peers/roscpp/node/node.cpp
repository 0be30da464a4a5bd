// One component of the freshness experiment, as a roscpp node. See package freshness for the method.
//
// usage: node NAME RATE callbacks|timers START MEASURE_FROM MEASURE_TO [INPUT...]
// Times are nanoseconds on CLOCK_MONOTONIC. It prints its measurements as JSON when they are over.
#include <ros/callback_queue.h>
#include <ros/ros.h>
#include <std_msgs/Int64MultiArray.h>
#include <time.h>

#include <algorithm>
#include <cstdio>
#include <string>
#include <vector>

namespace {

constexpr int64_t kWork = 1000000;

int64_t readClock(clockid_t id) {
  timespec now{};
  clock_gettime(id, &now);
  return now.tv_sec * int64_t{1000000000} + now.tv_nsec;
}

int64_t now() { return readClock(CLOCK_MONOTONIC); }

void sleepUntil(int64_t deadline) {
  const timespec until{deadline / 1000000000, deadline % 1000000000};
  while (clock_nanosleep(CLOCK_MONOTONIC, TIMER_ABSTIME, &until, nullptr) != 0) {
  }
}

void printList(const std::vector<double>& values) {
  std::printf("[");
  for (size_t i = 0; i < values.size(); i++) std::printf("%s%.6f", i ? "," : "", values[i]);
  std::printf("]");
}

struct Input {
  int64_t finished = 0, source = 0;
  bool unread = false;
  std::vector<double> ages;
};

struct Part {
  ros::Publisher publisher;
  std::vector<Input> inputs;
  int64_t from = 0, to = 0, worked = 0;
  int steps = 0;
  std::vector<double> endToEnd;

  void step() {
    const int64_t start = now(), cpuBefore = readClock(CLOCK_THREAD_CPUTIME_ID);
    while (now() - start < kWork) {
    }
    const int64_t cpu = readClock(CLOCK_THREAD_CPUTIME_ID) - cpuBefore, finished = now();
    int64_t source = finished;
    for (Input& input : inputs) {
      source = std::min(source, input.source);
      input.unread = false;
    }
    std_msgs::Int64MultiArray message;
    message.data = {finished, source};
    publisher.publish(message);
    if (start < from || start >= to) return;
    steps++;
    worked += cpu;
    if (inputs.empty() || source == 0) return;
    endToEnd.push_back((start - source) / 1e6);
    for (Input& input : inputs) input.ages.push_back((start - input.finished) / 1e6);
  }
};

}  // namespace

int main(int argc, char** argv) {
  if (argc < 7) {
    std::fprintf(stderr, "usage: node NAME RATE callbacks|timers START MEASURE_FROM MEASURE_TO [INPUT...]\n");
    return 2;
  }
  const std::string name = argv[1];
  ros::init(ros::M_string(), name, ros::init_options::NoRosout);
  ros::NodeHandle handle;
  Part part;
  part.from = std::stoll(argv[5]);
  part.to = std::stoll(argv[6]);
  part.inputs.resize(argc - 7);
  part.publisher = handle.advertise<std_msgs::Int64MultiArray>("/out_" + name, 1);
  const bool onCallbacks = std::string(argv[3]) == "callbacks" && !part.inputs.empty();

  std::vector<ros::Subscriber> subscribers;
  for (size_t i = 0; i < part.inputs.size(); i++) {
    const auto receive = [&part, i, onCallbacks](const std_msgs::Int64MultiArray::ConstPtr& message) {
      part.inputs[i].finished = message->data[0];
      part.inputs[i].source = message->data[1];
      part.inputs[i].unread = true;
      const auto unread = [](const Input& input) { return input.unread; };
      if (onCallbacks && std::all_of(part.inputs.begin(), part.inputs.end(), unread)) part.step();
    };
    subscribers.push_back(handle.subscribe<std_msgs::Int64MultiArray>(
        std::string("/out_") + argv[7 + i], 1, receive, ros::VoidConstPtr(), ros::TransportHints().tcpNoDelay()));
  }

  sleepUntil(std::stoll(argv[4]));
  ros::SteadyTimer timer;
  if (!onCallbacks) {
    timer = handle.createSteadyTimer(ros::WallDuration(1 / std::stod(argv[2])), [&part](const ros::SteadyTimerEvent&) { part.step(); });
  }
  const auto spinUntil = [](int64_t deadline) {  // what ros::spin does, with an end
    while (ros::ok() && now() < deadline) {
      ros::getGlobalCallbackQueue()->callAvailable(ros::WallDuration(std::clamp((deadline - now()) / 1e9, 0.0, 0.1)));
    }
  };
  spinUntil(part.from);
  const int64_t cpuBefore = readClock(CLOCK_PROCESS_CPUTIME_ID);
  spinUntil(part.to);
  const int64_t overhead = readClock(CLOCK_PROCESS_CPUTIME_ID) - cpuBefore - part.worked;

  std::printf("{\"steps\":%d,\"overhead_ns\":%lld,\"end_to_end\":", part.steps, static_cast<long long>(overhead));
  printList(part.endToEnd);
  std::printf(",\"ages\":[");
  for (size_t i = 0; i < part.inputs.size(); i++) {
    std::printf("%s", i ? "," : "");
    printList(part.inputs[i].ages);
  }
  std::printf("]}\n");
  return 0;
}
