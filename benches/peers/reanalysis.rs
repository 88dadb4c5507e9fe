//! The CWL reanalysis workflow, step by step, beside one `Protea` process.

use std::collections::BTreeMap;
use std::os::unix::fs::PermissionsExt;

use protea::simulate::{Proteome, SearchFormat, Settings};
use serde_json::json;

use super::{Bench, Result};

pub fn run(bench: &Bench) -> Result {
    let proteome = Proteome::new(&Settings::default());
    proteome.write_database_and_truth(&bench.path(""))?;
    (0..100).try_for_each(|run| {
        proteome.write_search(run, SearchFormat::Percolator, &bench.path(&run.to_string()))
    })?;
    record_each_call(bench)?;
    for count in [10, 100] {
        println!("\n{count} runs of 100,000 PSMs");
        let pairs: Vec<_> = (0..count)
            .map(|run| [format!("{run}.target.tsv"), format!("{run}.decoy.tsv")])
            .collect();
        let file = |name: &str| json!({"class": "File", "path": name});
        let runs: Vec<_> = pairs
            .iter()
            .map(|[targets, decoys]| json!({"results": [file(targets), file(decoys)]}))
            .collect();
        std::fs::write(
            bench.path("job.json"),
            json!({"batches": [runs], "fasta": [file("simulated.fasta")]}).to_string(),
        )?;
        std::fs::write(bench.path("calls.txt"), "")?;
        let workflow = concat!(env!("CARGO_MANIFEST_DIR"), "/workflows/cwl/reanalysis.cwl");
        bench.best_of(
            1,
            &format!("cwltool --quiet --parallel --no-container --outdir cwl {workflow} job.json"),
        )?;
        print_steps(&std::fs::read_to_string(bench.path("calls.txt"))?)?;
        bench.best_of(1, &format!("Protea -fdr_scope run -threads 2 -fasta simulated.fasta -out_groups out.tsv -in {}", pairs.concat().join(" ")))?;
        let [workflow, single] = ["cwl/groups.tsv", "out.tsv"].map(|name| groups(bench, name));
        match (workflow?, single?) {
            (workflow, single) if workflow == single => {
                println!("the same {} groups, scores and q-values", single.len() - 1)
            }
            _ => return Err("the workflow and Protea give different groups".into()),
        }
    }
    Ok(())
}

/// Puts a script in front of each step tool that notes what the call cost.
fn record_each_call(bench: &Bench) -> Result {
    std::fs::create_dir(bench.path("bin"))?;
    for tool in ["ProteaCompile", "ProteaFDR", "ProteaInfer", "ProteaExport", "ProteaCount"] {
        let (script, log) = (bench.path("bin").join(tool), bench.path("calls.txt"));
        let format = format!(
            "%e %M {tool} $(echo \"$*\" | grep -o -- '-reduce\\|-fasta\\|-groups' | sort | xargs)"
        );
        std::fs::write(
            &script,
            format!(
                "#!/bin/sh\nexec time -a -o {log:?} -f \"{format}\" {:?} \"$@\"\n",
                Bench::tools().join(tool)
            ),
        )?;
        std::fs::set_permissions(script, std::fs::Permissions::from_mode(0o755))?;
    }
    Ok(())
}

fn print_steps(calls: &str) -> Result {
    let mut steps: BTreeMap<&str, (u32, f64, f64)> = BTreeMap::new();
    for call in calls.lines() {
        let [seconds, kilobytes, step] = call.splitn(3, ' ').collect::<Vec<_>>()[..] else {
            continue;
        };
        let (count, total, peak) = steps.entry(step).or_default();
        (*count, *total, *peak) = (
            *count + 1,
            *total + seconds.parse::<f64>()?,
            peak.max(kilobytes.parse::<f64>()? * 1.024e-3),
        );
    }
    for (step, (count, seconds, megabytes)) in steps {
        println!(
            "{:8.2} s {megabytes:6.0} MB    {step}, mean time and highest memory of {count}",
            seconds / f64::from(count)
        );
    }
    Ok(())
}

fn groups(bench: &Bench, name: &str) -> Result<Vec<String>> {
    let text = std::fs::read_to_string(bench.path(name))?;
    Ok(text.lines().map(|line| line.split('\t').take(4).collect::<Vec<_>>().join(" ")).collect())
}
