"""The pages of the instrument workbench, which need the studies' roles. See docs/workbench.md."""
