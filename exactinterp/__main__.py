import sys


def main() -> None:
    try:
        from exactinterp.cli import app  # slow enough for Ctrl-C to land in it
    except KeyboardInterrupt:
        sys.exit(130)
    app.main()


if __name__ == "__main__":
    main()
