"""Teams: pool, cross-train or give priority."""
