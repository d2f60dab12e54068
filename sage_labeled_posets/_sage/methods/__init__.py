"""The methods of ``LabeledPoset``, one class for each subject. Each is a chapter of the reference."""
