"""Help, bad usage, `check` and `info`."""
import os
import re

from program import BALL, ProgramTest


class Help(ProgramTest):
    def test_every_command_has_help_with_an_example(self):
        commands = self.commands()
        self.assertLessEqual({"render", "check", "probe", "info"}, set(commands))
        for command in commands:
            self.assertIn(f"\n  isomarch {command}", self.isomarch(command, "--help").stdout)

    def test_version(self):
        self.assertRegex(self.isomarch("--version").stdout, r"^isomarch \d+\.\d+\.\d+\n$")

    def test_info_counts_only_the_cpus_given(self):
        one_cpu = {min(os.sched_getaffinity(0))}
        self.assertIn("threads: 1\n", self.isomarch("info", preexec_fn=lambda: os.sched_setaffinity(0, one_cpu)).stdout)
        self.assertIn("threads: 1\n", self.isomarch("info", env={**os.environ, "SLURM_CPUS_ON_NODE": "1"}).stdout)


class BadUsage(ProgramTest):
    def test_commands_and_operands(self):
        self.refused(saying="a command is needed")
        self.refused("rendr", saying="unknown command 'rendr'.*render")
        self.refused("render", saying="SCENE is required")
        self.refused("render", "a.yaml", "--sise", "3x3", saying="unknown option '--sise'")
        self.refused("render", "a.yaml", "--size", saying="--size needs a value")
        self.refused("render", "a.yaml", "--quiet=3", saying="--quiet takes no value")
        self.refused("info", "more", saying="unexpected argument 'more'")

    def test_bad_values_are_named(self):
        self.write("ball.yaml", BALL)
        bad_values = {
            "--size": ["", "10", "0x5", "-3x5", "4x4x4", "1.5x2", "70000x1", "60000x60000", "99999999999x1"],
            "--samples": ["0", "-1", "many", "1000000"],
            "--threads": ["0", "-2", "two", "100000"],
            "--region": ["1,2,3", "0,0,0,5", "-1,0,5,5", "30,0,4,4", "0,0,33,26", "1,1,2147483647,2147483647"],
        }
        for option, values in bad_values.items():
            for value in values:
                with self.subTest(option=option, value=value):
                    self.refused("render", "ball.yaml", option, value, saying=re.escape(f"{option} {value}"))
        self.refused("render", "ball.yaml", "--isa", "mmx", saying="no instruction set 'mmx'")
        self.refused("render", "ball.yaml", "-o", "ball.xyz", saying="ball.xyz")
        self.assertEqual(self.files(), ["ball.yaml"])


class Check(ProgramTest):
    def test_goes_on_after_a_bad_scene(self):
        self.write("bad.yaml", "objects:\n  - {type: sphere, radus: 2}\n")
        result = self.isomarch("check", "bad.yaml", "absent.yaml", self.write("ball.yaml", BALL), status=2)
        self.assertRegex(result.stderr, r"^bad.yaml:2:20: .*radius")
        self.assertIn("absent.yaml", result.stderr)
        self.assertEqual(result.stdout, "ball.yaml: ok\n")

    def test_sees_overrides_and_a_camera_on_its_target(self):
        self.assertEqual(self.isomarch("check", self.write("ball.yaml", BALL), "--quiet").stdout, "")
        self.refused("check", "ball.yaml", "--set", "camera.position=[0,0,0]", saying="target")

    def test_a_scene_may_have_the_name_of_a_command_or_an_option(self):
        self.isomarch("check", self.write("render", BALL), self.write("info", BALL))
        self.isomarch("check", "--", self.write("-x.yaml", BALL))
