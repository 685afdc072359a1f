# Each command and flag of the release. What it wrote then is in the files named out-*.
plan='--scene=walls.csv --frequency=2.437GHz --frequency-scale=3 --progress=false'
patterns='--tx-pattern=pattern.csv --tx-bearing=30 --rx-pattern=pattern.csv --rx-bearing=210'
link='--tx=1,1,1 --rx=4,1,1.5'

mr-fdpf --version
mr-fdpf inspect $plan --png=inspect.png >out-inspect.json
mr-fdpf inspect --scene=storeys.yaml --frequency=2.437GHz >out-inspect-storeys.json
mr-fdpf inspect --scene=room.yaml --frequency=300MHz --engine=3d >out-inspect-room.json
mr-fdpf inspect --scene=drawn.yaml --frequency=2.437GHz >out-inspect-drawn.json
mr-fdpf links $plan --links=links.csv --point $patterns >out-links.csv
mr-fdpf links $plan --links=link-table.csv --points-per-wavelength=7 --precision=double \
    --cross-polar-ratio=9 --threads=1 --memory-limit=1GB --cache=off >out-links-again.csv
mr-fdpf coverage $plan --tx 1,1,2 4,2,2 --rx 2,2,1 --step=2 --height=1 --power=15 --noise=-90 \
    --png=coverage.png --csv=out-coverage.csv
mr-fdpf coverage $plan --tx=1,1,2 --step=2 --blocks --rice --csv=out-blocks.csv
mr-fdpf response $plan $link $patterns --points=3 --bandwidth=10MHz --method=interpolate \
    --tolerance=-25 --max-trees=20 --png=response.png >out-response.csv
mr-fdpf response $plan $link --points=3 --bandwidth=1MHz --method=series --order=8 >out-series.csv
mr-fdpf response $plan $link --points=3 --method=krylov --sources=1 >out-krylov.csv
mr-fdpf response $plan $link --points=3 --method=exact >out-exact.csv
mr-fdpf stats $plan $link --tx-antennas=2 --rx-antennas=2 --snr=20 --points=2 >out-stats.json
mr-fdpf precompute $plan --trees=2 --also-band=2.462GHz,20MHz --also-scene=flat.yaml \
    --cache=trees --cache-limit=1GB >out-precompute.json
mr-fdpf calibrate $plan --links=survey.csv --sensitivity=-90 --out=fit.yaml --png=fit.png \
    >out-calibrate.json
