from mortalis.commands.cli import main

raise SystemExit(main())
