import gc
import sys


def main() -> None:
    gc.disable()  # the imports make no garbage, yet collecting would go over them again and again
    try:
        from exactinterp.cli import app  # slow enough for Ctrl-C to land in it
    except KeyboardInterrupt:
        sys.exit(130)
    gc.freeze()
    gc.enable()
    app.main()


if __name__ == "__main__":
    main()
