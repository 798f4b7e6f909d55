"""Jupyter's own tests of a kernel. Run it with the ElabSharp kernel installed."""

import unittest

import jupyter_kernel_test


class ElabSharpKernel(jupyter_kernel_test.KernelTests):
    kernel_name: str = "elabsharp"
    language_name: str = "C#"
    file_extension: str = ".cs"

    code_hello_world: str = 'Console.WriteLine("hello, world");'
    code_stderr: str = 'Console.Error.WriteLine("oops");'
    code_generate_error: str = 'Circuit.Parse("R1 a")'
    code_execute_result: list[dict[str, str]] = [{"code": "6*7", "result": "42"}, {"code": '"a" + 1', "result": "a1"}]
    code_display_data: list[dict[str, str]] = [
        {"code": 'display(Expr.Parse("1/s"));', "mime": "text/latex"},
        {"code": "#!circuit c\nV1 a 0 1\nR1 a 0 1", "mime": "text/html"},
    ]
    completion_samples: list[dict[str, object]] = [{"text": "Circuit.Pa", "matches": {"Parse"}}]
    complete_code_samples: list[str] = ["1 + 1", "var x = 1;", "#!circuit c\nR1 a 0\n"]
    incomplete_code_samples: list[str] = ["if (true) {", "Math.Max(1,", "#!circuit c\nR1 a 0"]
    invalid_code_samples: list[str] = ["1 + ) 2;"]
    code_page_something: str = "Circuit.Parse?"
    code_inspect_sample: str = "Circuit.Parse"
    code_history_pattern: str = "6*7"
    supported_history_operations: tuple[str, ...] = ("tail", "range", "search")

    # The kernel has no call that clears a cell's output.
    test_clear_output: None = None

    @classmethod
    def setUpClass(cls) -> None:
        super().setUpClass()

        # On a busy machine, the compiler takes longer to start than the tests wait for a cell.
        cls.kc.execute_interactive("display(Expr.S);", timeout=120, output_hook=lambda message: None)


if __name__ == "__main__":
    unittest.main()
