psilog closure family.ttl --inferred --trim
psilog closure family.ttl --generalized --count --datatypes none
psilog closure family.ttl -r simple --output "$OUT/closure.ttl" && psilog closure "$OUT/closure.ttl" -r simple
psilog closure - -r simple --from turtle --base http://example.org/ < relative.txt
psilog closure graphs.trig -r simple --graph http://example.org/two
psilog closure person.jsonld -r simple --context http://example.org/context=context.json
psilog closure -r simple --facts edge=edges.tsv --rules paths.dl --relation path
psilog closure family.ttl clash.ttl -r owl2rl
psilog closure family.ttl clash.ttl -r owl2rl --despite-clashes | grep 'beth> .*org/Person'
psilog closure family.ttl --max-facts 5
psilog query family.ttl --sparql people.rq
psilog query blank.ttl family.ttl --prefix e=http://example.org/ --where '?x : e:Woman' --ground
psilog check broken.ttl
psilog check missing.ttl
psilog check family.ttl --no-such-flag
psilog entails family.ttl
psilog compare family.ttl -r simple -r rdfs --all --trim > /dev/null
psilog export family.ttl --goal yes.ttl --to flora2 > /dev/null
psilog export family.ttl --goal yes.ttl --to clingo > /dev/null
psilog export family.ttl --goal yes.ttl --to tptp --axioms extra.p > /dev/null
psilog export family.ttl -r erdfs --to owl > /dev/null
psilog export family.ttl --to souffle -o "$OUT/souffle" && test -s "$OUT/souffle/program.dl"
psilog export -r rdfs --to spark -o "$OUT/spark" && test -s "$OUT/spark/job.py"
