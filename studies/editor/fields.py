"""The base of the protocol editor's forms."""

from typing import Any

from candor_base.editor.fields import EntryForm
from studies.catalogue import Catalogue
from studies.editor.draft import Draft


class ProtocolForm(EntryForm[Draft]):
    def __init__(self, entry: Any, draft: Draft, catalogue: Catalogue) -> None:
        self.catalogue = catalogue
        super().__init__(entry, draft)
