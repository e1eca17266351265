from noisy_ea.cli import main

main()
