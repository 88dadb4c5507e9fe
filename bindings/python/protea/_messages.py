"""Passes a job's messages on to Python."""

import logging

LOGGER = logging.getLogger("protea")


def listen(level: int | None, text: str) -> None:
    if level is None:
        print(text, end="")
    else:
        LOGGER.log(level, "%s", text)


def listen_for_warnings(level: int | None, text: str) -> None:
    if level is not None and level >= logging.WARNING:
        listen(level, text)
