"""`python -m igraph_vns` is the command `igraph-vns`."""

from igraph_vns._cli import main

if __name__ == "__main__":
    main()
