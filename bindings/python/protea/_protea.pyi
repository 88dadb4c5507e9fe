from collections.abc import Callable

VERSION: str

class Analysis:
    def __init__(
        self,
        frame: tuple[int, list[tuple[str, str, bytes, bytes]]] | None,
        parameters: list[tuple[str, list[str]]],
        listener: Callable[[int | None, str], None],
    ) -> None: ...
    def write(
        self, parameter: str, path: str, listener: Callable[[int | None, str], None]
    ) -> None: ...
    def summary(self) -> str | None: ...

def run_tool(arguments: list[str]) -> int: ...
