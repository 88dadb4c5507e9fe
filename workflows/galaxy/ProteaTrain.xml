<?xml version="1.0" encoding="UTF-8"?>
<tool id="proteatrain" name="ProteaTrain" version="0.1.0+galaxy0" profile="24.2" license="BSD-3-Clause">
	<!-- Generated from the parameter declarations; see docs/developing/development.md. Do not edit. -->
	<description>trains the graph neural network on search results</description>
	<requirements>
		<requirement type="package" version="0.1.0">protea</requirement>
	</requirements>
	<version_command>ProteaTrain --version</version_command>
	<command detect_errors="exit_code"><![CDATA[
ProteaTrain -threads "\${GALAXY_SLOTS:-1}" -no_progress
#if $input
    -in
    #for $item in $input
        '$item'
    #end for
#end if
#if 'out' in str($wanted).split(',')
    -out '$out'
#end if
'--layers=$layers'
'--width=$width'
'--rounds=$rounds'
'--epochs=$epochs'
'--labels=$labels'
'--label_fdr=$advanced.label_fdr'
'--learning_rate=$advanced.learning_rate'
'--psms_per_peptide=$advanced.psms_per_peptide'
'--seed=$advanced.seed'
#if $decoy_pattern
    '--decoy_pattern=$decoy_pattern'
#end if
#if $score
    '--score=$score'
#end if
'--score_direction=$advanced.score_direction'
'--fdr_scope=$advanced.fdr_scope'
$advanced.force
]]></command>
	<inputs>
		<param name="input" type="data" label="The search results to learn from, unfiltered and with decoys" help="Each file is one search, together with a file of decoys and a pin file that are listed next to it. (-in)" format="idxml,mzid,mztab,tabular,csv,txt,pepxml,xml,sqlite,percin,percout,psms,tabular.gz,consensusxml,featurexml,parquet,osw" multiple="true" optional="false"/>
		<param name="layers" type="integer" label="The number of layers" help="The paper has 6. (-layers)" value="4" min="2"/>
		<param name="width" type="integer" label="The size of each node's state" help="The paper has 100. (-width)" value="24" min="1"/>
		<param name="rounds" type="integer" label="The rounds of training, whose networks the model averages" help="The paper has 10. (-rounds)" value="3" min="1"/>
		<param name="epochs" type="integer" label="The passes over the data in each round" help="(-epochs)" value="20" min="1"/>
		<param name="labels" type="select" label="What counts as present" help="teacher: the targets that the adaptive method accepts, and then those of the round before. target_decoy: all targets. blind: as teacher, with the accepted decoys too. no_decoys: as teacher, without any decoy in the graph. (-labels)">
			<option value="teacher">teacher</option>
			<option value="target_decoy">target_decoy</option>
			<option value="blind">blind</option>
			<option value="no_decoys">no_decoys</option>
		</param>
		<param name="decoy_pattern" type="text" label="A regular expression that is found in the accessions of decoys, such as ^DECOY_" help="By default the input's flags decide, or else a common tag among the accessions. (-decoy_pattern)" optional="true">
			<sanitizer>
				<valid initial="string.printable">
					<remove value="'"/>
				</valid>
				<mapping initial="none">
					<add source="'" target="'&quot;'&quot;'"/>
				</mapping>
			</sanitizer>
		</param>
		<param name="score" type="text" label="The name or PSI-MS accession of the score that ranks the PSMs" help="By default that of ProteaScore, else a posterior error probability (PEP), and else the engine's main score. (-score)" optional="true">
			<sanitizer>
				<valid initial="string.printable">
					<remove value="'"/>
				</valid>
				<mapping initial="none">
					<add source="'" target="'&quot;'&quot;'"/>
				</mapping>
			</sanitizer>
		</param>
		<param name="wanted" type="select" multiple="true" optional="false" label="Outputs">
			<option value="out" selected="true">The model. Give it to ProteaInfer with the method gnn.</option>
		</param>
		<section name="advanced" title="Advanced options" expanded="false">
			<param name="label_fdr" type="float" label="The FDR up to which a group is accepted as a label" help="(-label_fdr)" value="0.05" min="0" max="1"/>
			<param name="learning_rate" type="float" label="Adam's step size at the start of a round" help="(-learning_rate)" value="0.003" min="0"/>
			<param name="psms_per_peptide" type="integer" label="How many of a peptide's best PSMs become nodes" help="(-psms_per_peptide)" value="8" min="1"/>
			<param name="seed" type="integer" label="The seed of the random numbers" help="(-seed)" value="1" min="0"/>
			<param name="score_direction" type="select" label="Which values of the score are better" help="By default the score's name, the file or the decoys tell. (-score_direction)">
				<option value="auto">auto</option>
				<option value="higher">higher</option>
				<option value="lower">lower</option>
			</param>
			<param name="fdr_scope" type="select" label="Whether the q-values and PEPs of PSMs are estimated over all runs together or for each run alone" help="Peptides and proteins are always rated over the whole study. (-fdr_scope)">
				<option value="study">study</option>
				<option value="run">run</option>
			</param>
			<param name="force" type="boolean" label="Go on when a decoy pattern, a database, a list of complexes or a prior matches nothing, or a prior seems to be of the same runs" help="(-force)" truevalue="-force" falsevalue="" checked="false"/>
		</section>
	</inputs>
	<outputs>
		<data name="out" format="binary" label="${tool.name} on ${on_string}: result">
			<filter>'out' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
	</outputs>
	<tests>
		<test expect_num_outputs="1">
			<param name="input" value="small.idXML" ftype="idxml"/>
			<param name="epochs" value="2"/>
			<param name="wanted" value="out"/>
			<output name="out">
				<assert_contents>
					<has_text text="format_version"/>
				</assert_contents>
			</output>
		</test>
		<test expect_failure="true" expect_exit_code="3">
			<param name="input" value="unknown.txt" ftype="tabular"/>
			<assert_stderr>
				<has_text text="not recognised"/>
			</assert_stderr>
		</test>
	</tests>
	<help><![CDATA[
**What it does**

Trains the graph neural network on search results.

Makes a model for the method gnn of ProteaInfer, which has one built in. It needs no known proteins,
only unfiltered searches with their decoys. An interrupted training goes on where it was when it is
started again.

**Outputs**

``out``
  The model. Give it to ProteaInfer with the method gnn.
]]></help>
	<citations>
		<citation type="doi">10.1021/acs.jproteome.3c00845</citation>
	</citations>
</tool>
