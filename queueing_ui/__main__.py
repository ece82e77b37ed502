from queueing_ui.command import main

if __name__ == "__main__":
    raise SystemExit(main())
