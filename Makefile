PYTHON ?= python3

.PHONY: run test lint bench

run:
	$(PYTHON) run.py $(ARGS)

test lint bench:
	$(PYTHON) run.py $@ $(ARGS)
