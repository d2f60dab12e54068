"""What the Sage face needs behind its public names. Only the face imports Sage."""
