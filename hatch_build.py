"""Put the book's source into the wheel. An editable install reads it from the checkout instead."""

from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class BookHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version != "editable":
            for name in ("_config.yml", "_toc.yml", "book", "exercises"):
                build_data["force_include"][name] = f"actuarial_edu/_content/{name}"
