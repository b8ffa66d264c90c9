from shiftwright.cli.main import main

main()
