"""The mixed model for repeated measures (MMRM), by restricted maximum likelihood (REML).

`design` reduces the patients to sums for each pattern of gaps, `structures` has the covariances,
`likelihood` the criterion and its derivatives, `fitting` the search, and
`kenward_roger` the tests.
"""
