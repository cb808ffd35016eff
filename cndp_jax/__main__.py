from cndp_jax.cli import main

main()
