<?xml version="1.0" encoding="UTF-8"?>
<tool id="proteainfer" name="ProteaInfer" version="0.1.0+galaxy0" profile="24.2" license="BSD-3-Clause">
	<!-- Generated from the parameter declarations; see docs/developing/development.md. Do not edit. -->
	<description>infers protein groups with scores and q-values</description>
	<requirements>
		<requirement type="package" version="0.1.0">protea</requirement>
	</requirements>
	<version_command>ProteaInfer --version</version_command>
	<command detect_errors="exit_code"><![CDATA[
ProteaInfer -threads "\${GALAXY_SLOTS:-1}" -no_progress
#if $input
    -in
    #for $item in $input
        '$item'
    #end for
#end if
#if $score
    '--score=$score'
#end if
'--score_direction=$advanced.score_direction'
'--fdr_scope=$advanced.fdr_scope'
$advanced.fdr_scores
#if $advanced.fdr_score_bases
    -fdr_score_bases
    #for $item in $advanced.fdr_score_bases
        '$item.value'
    #end for
#end if
'--group_fdr=$advanced.group_fdr'
'--method=$method'
'--psm_fdr=$psm_fdr'
'--psm_pep=$advanced.psm_pep'
'--scoring=$advanced.scoring'
'--scoring_psms=$advanced.scoring_psms'
'--abundance=$advanced.abundance'
'--group_by=$advanced.group_by'
#if $advanced.inference_filter
    -inference_filter
    #for $item in $advanced.inference_filter
        '$item.value'
    #end for
#end if
'--protein_fdr=$protein_fdr'
'--bayesian:alpha=$advanced.bayesian_alpha'
'--bayesian:beta=$advanced.bayesian_beta'
'--bayesian:gamma=$advanced.bayesian_gamma'
#if $advanced.model
    '--model=$advanced.model'
#end if
#if 'out' in str($wanted).split(',')
    -out '$out'
#end if
'--out_type=$out_type'
#if 'out_summary' in str($wanted).split(',')
    -out_summary '$out_summary'
#end if
'--main_score=$advanced.main_score'
$advanced.force
]]></command>
	<inputs>
		<param name="input" type="data" label="The search results" help="idXML, idparquet, consensusXML, featureXML, mzIdentML, mzTab, pepXML, the own files and tables of common search engines, Percolator's input or output, or a table with the columns peptide and proteins. Formats can be mixed and gzipped, and are recognised by content. (-in)" format="idxml,mzid,mztab,tabular,csv,txt,pepxml,xml,sqlite,percin,percout,psms,tabular.gz,consensusxml,featurexml,parquet,osw" multiple="true" optional="false"/>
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
		<param name="method" type="select" label="The inference method" help="adaptive: probabilities learned from the data; best with the FASTA. occam: the fewest groups that explain all peptides. spectrum_extractor: groups by score; each spectrum counts once. report_all: every group with a peptide. proinfer: single proteins; needs their lengths. multiple_counting: by abundance; shared peptides count in full. equal_division: by abundance; shared peptides are divided equally. linear_program: by abundance; needless groups get nothing. bayesian: the model of Fido and Epifany. gnn: a graph neural network after GraphPI. (-method)">
			<option value="adaptive">adaptive</option>
			<option value="occam">occam</option>
			<option value="spectrum_extractor">spectrum_extractor</option>
			<option value="report_all">report_all</option>
			<option value="proinfer">proinfer</option>
			<option value="multiple_counting">multiple_counting</option>
			<option value="equal_division">equal_division</option>
			<option value="linear_program">linear_program</option>
			<option value="bayesian">bayesian</option>
			<option value="gnn">gnn</option>
		</param>
		<param name="psm_fdr" type="text" label="Use only PSMs within this false discovery rate" help="1 uses all PSMs, lower ranks too. auto is 0.5 for adaptive, 0.01 for occam, spectrum_extractor and report_all, and else 1. (-psm_fdr)" value="auto" optional="false">
			<validator type="regex" message="auto, or 0 to 1">(auto|[0-9.eE-]+)$</validator>
		</param>
		<param name="protein_fdr" type="float" label="The false discovery rate up to which protein groups are reported" help="(-protein_fdr)" value="0.01" min="0" max="1"/>
		<param name="out_type" type="select" label="The format of -out" help="By default its extension decides, and else it is idXML. (-out_type)">
			<option value="idXML">idXML</option>
			<option value="mzid">mzid</option>
			<option value="mzTab">mzTab</option>
			<option value="consensusXML">consensusXML</option>
		</param>
		<param name="wanted" type="select" multiple="true" optional="false" label="Outputs">
			<option value="out" selected="true">The PSMs, proteins and groups. Use idXML or idparquet, which is a folder, between tools. consensusXML needs one such input, whose features it keeps.</option>
			<option value="out_summary">The counts at each level, the settings and the warnings.</option>
		</param>
		<section name="advanced" title="Advanced options" expanded="false">
			<param name="score_direction" type="select" label="Which values of the score are better" help="By default the score's name, the file or the decoys tell. (-score_direction)">
				<option value="auto">auto</option>
				<option value="higher">higher</option>
				<option value="lower">lower</option>
			</param>
			<param name="fdr_scope" type="select" label="Whether the q-values and PEPs of PSMs are estimated over all runs together or for each run alone" help="Peptides and proteins are always rated over the whole study. (-fdr_scope)">
				<option value="study">study</option>
				<option value="run">run</option>
			</param>
			<param name="fdr_scores" type="boolean" label="Also compute PSM sets and PIA's FDR Score, Average and Combined FDR Score" help="To combine engines by them, set the score to combined_fdr_score, which implies this. (-fdr_scores)" truevalue="-fdr_scores" falsevalue="" checked="false"/>
			<repeat name="fdr_score_bases" title="The scores that FDR Scores are made of" help="A search uses the first that it has, or else its engine's main score. (-fdr_score_bases)">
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
			<param name="group_fdr" type="select" label="How the q-values of protein groups are estimated" help="picked: only the better of a protein and its decoy counts. classic: all groups count. proinfer: classic with that paper's formula. pia: with PIA's. posterior: picked, or the mean posterior error if that is larger. auto: posterior for adaptive and gnn, proinfer for that method, else picked. (-group_fdr)">
				<option value="auto">auto</option>
				<option value="picked">picked</option>
				<option value="classic">classic</option>
				<option value="proinfer">proinfer</option>
				<option value="pia">pia</option>
				<option value="posterior">posterior</option>
			</param>
			<param name="psm_pep" type="text" label="Use only PSMs with at most this PEP" help="auto is 0.5 for adaptive, 0.999 for proinfer, bayesian and gnn, and else 1. (-psm_pep)" value="auto" optional="false">
				<validator type="regex" message="auto, or 0 to 1">(auto|[0-9.eE-]+)$</validator>
			</param>
			<param name="scoring" type="select" label="How occam, spectrum_extractor and report_all score a group" help="auto: the sum of -log10 PEP. The others combine the values of -score. (-scoring)">
				<option value="auto">auto</option>
				<option value="additive">additive</option>
				<option value="multiplicative">multiplicative</option>
				<option value="geometric_mean">geometric_mean</option>
			</param>
			<param name="scoring_psms" type="select" label="Which of a peptide's PSMs enter that score" help="(-scoring_psms)">
				<option value="best">best</option>
				<option value="all">all</option>
			</param>
			<param name="abundance" type="select" label="What a PSM adds to an abundance" help="Its probability, or 1. For multiple_counting, equal_division and linear_program. (-abundance)">
				<option value="probability">probability</option>
				<option value="count">count</option>
			</param>
			<param name="group_by" type="select" label="What is inferred" help="gene takes all proteins of a gene together, by the GN= in their descriptions. (-group_by)">
				<option value="protein">protein</option>
				<option value="gene">gene</option>
			</param>
			<repeat name="inference_filter" title="Conditions that PSMs, peptides and groups must meet to take part in inference" help="In PIA's syntax. (-inference_filter)">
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
			<param name="bayesian_alpha" type="text" label="The chance that a present protein emits one of its peptides" help="auto lets the decoys choose. (-bayesian:alpha)" value="auto" optional="false">
				<validator type="regex" message="auto, or 0 to 1">(auto|[0-9.eE-]+)$</validator>
			</param>
			<param name="bayesian_beta" type="text" label="The chance that a peptide appears without a protein" help="auto lets the decoys choose. (-bayesian:beta)" value="auto" optional="false">
				<validator type="regex" message="auto, or 0 to 1">(auto|[0-9.eE-]+)$</validator>
			</param>
			<param name="bayesian_gamma" type="text" label="The prior chance that a protein is present" help="auto lets the decoys choose. (-bayesian:gamma)" value="auto" optional="false">
				<validator type="regex" message="auto, or 0 to 1">(auto|[0-9.eE-]+)$</validator>
			</param>
			<param name="model" type="data" label="A model from ProteaTrain for the method gnn" help="By default the built-in one. (-model)" format="binary" multiple="false" optional="true"/>
			<param name="main_score" type="select" label="The proteins' main score in OpenMS's formats, which IDFilter's thresholds apply to" help="q_value: the group's q-value, if there is one, and the PSMs also get theirs under OpenMS's name. score: the group's score. (-main_score)">
				<option value="q_value">q_value</option>
				<option value="score">score</option>
			</param>
			<param name="force" type="boolean" label="Go on when a decoy pattern, a database, a list of complexes or a prior matches nothing, or a prior seems to be of the same runs" help="(-force)" truevalue="-force" falsevalue="" checked="false"/>
		</section>
	</inputs>
	<outputs>
		<data name="out" format="idxml" label="${tool.name} on ${on_string}: result">
			<filter>'out' in (wanted if isinstance(wanted, list) else [wanted])</filter>
			<change_format>
				<when input="out_type" value="mzid" format="mzid"/>
				<when input="out_type" value="mzTab" format="mztab"/>
				<when input="out_type" value="consensusXML" format="consensusxml"/>
			</change_format>
		</data>
		<data name="out_summary" format="json" label="${tool.name} on ${on_string}: summary">
			<filter>'out_summary' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
	</outputs>
	<tests>
		<test expect_num_outputs="1">
			<param name="input" value="small.idXML" ftype="idxml"/>
			<param name="method" value="report_all"/>
			<param name="psm_fdr" value="1"/>
			<param name="wanted" value="out"/>
			<output name="out">
				<assert_contents>
					<has_text text="indistinguishable_proteins_3"/>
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

Infers protein groups with scores and q-values.

Decides which proteins explain the identified peptides. Proteins that the peptides cannot tell apart
form one group. The q-values and PEPs of ProteaFDR are used if the input has them and no score is
chosen here; otherwise they are estimated first. All PSMs and groups are kept, decoys too.

**Outputs**

``out``
  The PSMs, proteins and groups. Use idXML or idparquet, which is a folder, between tools.
  consensusXML needs one such input, whose features it keeps.

``out_summary``
  The counts at each level, the settings and the warnings.
]]></help>
	<citations>
		<citation type="doi">10.1021/acs.jproteome.8b00723</citation>
		<citation type="doi">10.1371/journal.pcbi.1010961</citation>
		<citation type="doi">10.1016/j.compbiolchem.2016.02.006</citation>
		<citation type="doi">10.1021/acs.jproteome.3c00845</citation>
	</citations>
</tool>
