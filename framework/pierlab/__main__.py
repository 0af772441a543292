from pierlab.cli import main

main()
