from fstrules.cli.main import main

main()
