"""Appendix A: the exact optimum when the metric is that of a weighted tree."""
