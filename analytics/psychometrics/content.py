"""A panel's content validity indices, as rows of the results table."""

from collections.abc import Iterator

from analytics.results import Row, Subject
from questionnaires.panel.indices import Summary


def rows(panel: Summary) -> Iterator[Row]:
    """List the indices of the items kept, with the item as `term` and criterion as `versus`."""
    yield from Subject("content").rows(experts=panel.experts, patients=panel.patients)
    for criterion in panel.columns:
        subject = Subject("content", versus=criterion)
        if scale := panel.scale(criterion):
            yield from subject.rows(
                items=scale.items, s_cvi_ave=scale.average, s_cvi_ua=scale.universal
            )
        for item in panel.kept:
            if tally := item.tallies.get(criterion):
                yield from subject._replace(term=item.code).rows(n=tally.raters, i_cvi=tally.cvi)
