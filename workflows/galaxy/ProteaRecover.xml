<?xml version="1.0" encoding="UTF-8"?>
<tool id="protearecover" name="ProteaRecover" version="0.1.0+galaxy0" profile="24.2" license="BSD-3-Clause">
	<!-- Generated from the parameter declarations; see docs/developing/development.md. Do not edit. -->
	<description>predicts missing proteins from protein complexes</description>
	<requirements>
		<requirement type="package" version="0.1.0">protea</requirement>
	</requirements>
	<version_command>ProteaRecover --version</version_command>
	<command detect_errors="exit_code"><![CDATA[
ProteaRecover -threads "\${GALAXY_SLOTS:-1}" -no_progress
#if $input
    -in
    #for $item in $input
        '$item'
    #end for
#end if
#if $complexes
    '--complexes=$complexes'
#end if
#if $species
    '--species=$species'
#end if
#if $advanced.mapping
    '--mapping=$advanced.mapping'
#end if
#if $advanced.runs
    -runs
    #for $item in $advanced.runs
        '$item.value'
    #end for
#end if
'--method=$method'
'--protein_fdr=$protein_fdr'
'--reported=$reported'
'--min_score=$min_score'
'--max_p_value=$max_p_value'
'--min_complex_size=$advanced.min_complex_size'
$advanced.remove_redundant
'--max_overlap=$advanced.max_overlap'
#if $replicate
    -replicate
    #for $item in $replicate
        '$item'
    #end for
#end if
#if $advanced.replicate_runs
    -replicate_runs
    #for $item in $advanced.replicate_runs
        '$item.value'
    #end for
#end if
'--drop=$advanced.drop'
'--permutations=$advanced.permutations'
'--seed=$advanced.seed'
#if 'out' in str($wanted).split(',')
    -out '$out'
#end if
#if 'out_complexes' in str($wanted).split(',')
    -out_complexes '$out_complexes'
#end if
#if 'out_recovery' in str($wanted).split(',')
    -out_recovery '$out_recovery'
#end if
$advanced.force
]]></command>
	<inputs>
		<param name="input" type="data" label="The proteins that were identified" help="Results with protein groups, protXML, QPX's groups, lists of accessions, or a table of proteins by runs, such as MaxQuant's proteinGroups.txt or DIA-NN's pg_matrix. (-in)" format="tabular,csv,txt,idxml,mzid,mztab,tabular.gz,consensusxml,parquet,protxml,xml" multiple="true" optional="false"/>
		<param name="complexes" type="data" label="Protein complexes: a CORUM, Complex Portal or CYC2008 table, or a GMT file" help="(-complexes)" format="tabular,txt,csv,tabular.gz" multiple="false" optional="false"/>
		<param name="species" type="text" label="Use the complexes of this species, by name or taxonomy id" help="By default the one that matches the most proteins. (-species)" optional="true">
			<sanitizer>
				<valid initial="string.printable">
					<remove value="'"/>
				</valid>
				<mapping initial="none">
					<add source="'" target="'&quot;'&quot;'"/>
				</mapping>
			</sanitizer>
		</param>
		<param name="method" type="select" label="The prediction method, by which a protein takes the value of its best complex" help="protrec: the probability that the complex is present. hypergeometric: the p-value of its overlap with the run. fcs: the same, from random complexes. gsea: a p-value from the intensities of three or more runs. all: each of these. (-method)">
			<option value="protrec">protrec</option>
			<option value="hypergeometric">hypergeometric</option>
			<option value="fcs">fcs</option>
			<option value="gsea">gsea</option>
			<option value="all">all</option>
		</param>
		<param name="protein_fdr" type="float" label="The false discovery rate up to which protein groups are reported" help="(-protein_fdr)" value="0.01" min="0" max="1"/>
		<param name="reported" type="select" label="Which proteins PROTREC credits with evidence of their own" help="Those seen in the run, or all that the input lists. (-reported)">
			<option value="run">run</option>
			<option value="study">study</option>
		</param>
		<param name="min_score" type="float" label="The PROTREC score from which a missing protein is predicted" help="(-min_score)" value="0.95" min="0" max="1"/>
		<param name="max_p_value" type="float" label="The p-value up to which the other methods predict a missing protein" help="(-max_p_value)" value="0.05" min="0" max="1"/>
		<param name="replicate" type="data" label="The proteins of a replicate, to verify the predictions with" help="In any format of the input. (-replicate)" format="tabular,csv,txt,idxml,mzid,mztab,tabular.gz,consensusxml,parquet,protxml,xml" multiple="true" optional="true"/>
		<param name="wanted" type="select" multiple="true" optional="false" label="Outputs">
			<option value="out" selected="true">A table of the proteins of each run, labelled as identified, predicted or missing.</option>
			<option value="out_complexes">A table of the complexes of each run.</option>
			<option value="out_recovery">A table of how many proteins were predicted and verified in each run.</option>
		</param>
		<section name="advanced" title="Advanced options" expanded="false">
			<param name="mapping" type="data" label="A table that pairs your proteins' names with those of the complex members or the prior" help="For ORF names or orthologs. (-mapping)" format="tabular,txt,csv,tabular.gz" multiple="false" optional="true"/>
			<repeat name="runs" title="The runs to predict for, by their column names" help="By default all. (-runs)">
				<param name="value" type="text" optional="false" label="Name">
					<sanitizer>
						<valid initial="string.printable">
							<remove value="'"/>
						</valid>
						<mapping initial="none">
							<add source="'" target="'&quot;'&quot;'"/>
						</mapping>
					</sanitizer>
					<validator type="regex" message="It must not start with a dash.">[^-].*</validator>
				</param>
			</repeat>
			<param name="min_complex_size" type="integer" label="Smaller complexes predict nothing" help="(-min_complex_size)" value="5" min="1"/>
			<param name="remove_redundant" type="boolean" label="Of two complexes that are nearly the same, use only the one with the higher PROTREC score" help="(-remove_redundant)" truevalue="-remove_redundant" falsevalue="" checked="false"/>
			<param name="max_overlap" type="float" label="Complexes are nearly the same if they share more than this part of the smaller one" help="(-max_overlap)" value="0.75" min="0" max="1"/>
			<repeat name="replicate_runs" title="The run that verifies each run" help="A column of the replicate, or without one of the input. By default its only run, the run of the same name, or the one in the same place. (-replicate_runs)">
				<param name="value" type="text" optional="false" label="Name">
					<sanitizer>
						<valid initial="string.printable">
							<remove value="'"/>
						</valid>
						<mapping initial="none">
							<add source="'" target="'&quot;'&quot;'"/>
						</mapping>
					</sanitizer>
					<validator type="regex" message="It must not start with a dash.">[^-].*</validator>
				</param>
			</repeat>
			<param name="drop" type="integer" label="Hide this many random proteins of each run, to see how many are predicted" help="(-drop)" value="0" min="0"/>
			<param name="permutations" type="integer" label="The number of random sets for FCS and for the recovery rate's p-value" help="(-permutations)" value="1000" min="1"/>
			<param name="seed" type="integer" label="The seed of the random numbers" help="(-seed)" value="1" min="0"/>
			<param name="force" type="boolean" label="Go on when a decoy pattern, a database, a list of complexes or a prior matches nothing, or a prior seems to be of the same runs" help="(-force)" truevalue="-force" falsevalue="" checked="false"/>
		</section>
	</inputs>
	<outputs>
		<data name="out" format="tabular" label="${tool.name} on ${on_string}: result">
			<filter>'out' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
		<data name="out_complexes" format="tabular" label="${tool.name} on ${on_string}: complexes">
			<filter>'out_complexes' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
		<data name="out_recovery" format="tabular" label="${tool.name} on ${on_string}: recovery">
			<filter>'out_recovery' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
	</outputs>
	<tests>
		<test expect_num_outputs="1">
			<param name="input" value="version_1.idXML" ftype="idxml"/>
			<param name="complexes" value="small.gmt" ftype="tabular"/>
			<param name="protein_fdr" value="0.5"/>
			<param name="wanted" value="out"/>
			<output name="out">
				<assert_contents>
					<has_text text="identified"/>
				</assert_contents>
			</output>
		</test>
		<test expect_failure="true" expect_exit_code="3">
			<param name="input" value="unknown.txt" ftype="tabular"/>
			<param name="complexes" value="unknown.txt" ftype="tabular"/>
			<assert_stderr>
				<has_text text="not recognised"/>
			</assert_stderr>
		</test>
	</tests>
	<help><![CDATA[
**What it does**

Predicts missing proteins from protein complexes.

If a run has most members of a complex, the others are probably in the sample too. Such proteins are
labelled as predicted: they have no evidence of their own, and no FDR. Give a replicate to see how
many of the predictions hold.

**Outputs**

``out``
  A table of the proteins of each run, labelled as identified, predicted or missing.

``out_complexes``
  A table of the complexes of each run.

``out_recovery``
  A table of how many proteins were predicted and verified in each run.
]]></help>
	<citations>
		<citation type="doi">10.1016/j.jprot.2021.104392</citation>
	</citations>
</tool>
