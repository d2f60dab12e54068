"""All that touches Sage: the methods of ``LabeledPoset``, conversions and pictures."""
