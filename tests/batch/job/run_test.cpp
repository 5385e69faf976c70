// The parts of a run that the end-to-end tests in tests/cli cannot reach.
#include <gtest/gtest.h>

#include <future>

#include "batch/cluster/slurm.h"
#include "batch/job/shot.h"
#include "batch/output/output_name.h"
#include "batch/output/write_queue.h"
#include "batch/system/process.h"
#include "batch/system/threads.h"
#include "image/pictures.h"
#include "io/output_file.h"

namespace isomarch {
namespace {

TEST(Shot, TheFrameAfterATurntablesLastIsItsFirst) {
  const Scene scene = Scene::from_text(R"(
image: {width: 40, height: 30}
objects: [{type: box, name: crate, size: [1, 2, 3], rotate: [10, 20, 30], translate: [0.3, 0.1, 0.7]}])");
  for (const Turntable& turntable : {Turntable{7}, Turntable{7, "crate"}}) {
    const Shot shot{scene, std::nullopt, turntable};
    const auto picture = [&](int frame) { return Renderer(shot.world(frame)).render().color; };
    EXPECT_TRUE(picture(7) == picture(0));
    EXPECT_FALSE(picture(6) == picture(0));
  }
}

TEST(OutputName, FillsInTheSceneAndTheNumber) {
  EXPECT_EQ(OutputName("{scene}/##/{scene}_####.png", "in/a.b.yaml", true).file(123), "a.b/123/a.b_0123.png");
  EXPECT_EQ(OutputName("{scene}_##.png", "##{scene}.yaml", true).file(1), "##{scene}_01.png");
  EXPECT_EQ(OutputName("take#1_##.png", "a.yaml", true).file(2), "take#1_02.png");
  EXPECT_EQ(OutputName("take#1.png", "a.yaml", false).file(0), "take#1.png");
  EXPECT_FALSE(OutputName("C#/a.png", "a.yaml", true).is_numbered());
}

TEST(OutputName, TheLongestNameHasAWorkFolder) {
  const std::string stem(251, 'a');
  EXPECT_LE(work_folder(stem + ".png").string().size(), 255);
  EXPECT_NE(work_folder(stem + ".png"), work_folder(stem + ".jpg"));
}

TEST(Threads, FollowTheQuotaOfEitherVersionOfControlGroups) {
  const picture_tests::Folder folder;
  EXPECT_EQ(cpu_quota(folder / "absent"), kMostThreads);
  write_file(folder / "free/cpu.max", "max 100000\n");
  EXPECT_EQ(cpu_quota(folder / "free"), kMostThreads);
  write_file(folder / "two/cpu.max", "250000 100000\n");
  EXPECT_EQ(cpu_quota(folder / "two"), 3);
  write_file(folder / "one/cpu/cpu.cfs_period_us", "100000\n");
  write_file(folder / "one/cpu/cpu.cfs_quota_us", "200000\n");
  EXPECT_EQ(cpu_quota(folder / "one"), 2);
  write_file(folder / "one/cpu/cpu.cfs_quota_us", "-1\n");
  EXPECT_EQ(cpu_quota(folder / "one"), kMostThreads);
}

TEST(WriteQueue, WritesWhileTheCallerGoesOnAndPassesOnFailures) {
  double seconds = 0;
  WriteQueue queue(true, seconds);
  std::promise<void> caller_went_on;
  const std::future<void> has_gone_on = caller_went_on.get_future();
  queue.add([&] {
    EXPECT_EQ(has_gone_on.wait_for(std::chrono::minutes(1)), std::future_status::ready);
    throw OutputError("full");
  });
  caller_went_on.set_value();
  EXPECT_THROW(queue.add([] { ADD_FAILURE() << "written after a failure"; }), OutputError);
}

TEST(ShellWord, ComesBackFromTheShellUnchanged) {
  std::string text;
  for (int byte = 1; byte < 256; byte++) text += static_cast<char>(byte);
  text += "$(echo no) `echo no` $HOME '' \\'";
  EXPECT_EQ(run_process({"/bin/sh", "-c", "printf %s " + shell_word(text)}).output, text);
}

}  // namespace
}  // namespace isomarch
