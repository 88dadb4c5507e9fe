<?xml version="1.0" encoding="UTF-8"?>
<tool id="protea" name="Protea" version="0.1.0+galaxy0" profile="24.2" license="BSD-3-Clause">
	<!-- Generated from the parameter declarations; see docs/developing/development.md. Do not edit. -->
	<description>infers protein groups and their error rates from search results</description>
	<requirements>
		<requirement type="package" version="0.1.0">protea</requirement>
	</requirements>
	<version_command>Protea --version</version_command>
	<command detect_errors="exit_code"><![CDATA[
Protea -threads "\${GALAXY_SLOTS:-1}" -no_progress
#if $input
    -in
    #for $item in $input
        '$item'
    #end for
#end if
#if $fasta
    -fasta
    #for $item in $fasta
        '$item'
    #end for
#end if
#if $decoy_pattern
    '--decoy_pattern=$decoy_pattern'
#end if
#if $advanced.runs
    -runs
    #for $item in $advanced.runs
        '$item.value'
    #end for
#end if
#if $advanced.design
    '--design=$advanced.design'
#end if
$advanced.remap
'--enzyme=$advanced.enzyme'
'--specificity=$advanced.specificity'
$advanced.distinguish_il
#if $advanced.peptide_modifications
    -peptide_modifications
    #for $item in $advanced.peptide_modifications
        '$item.value'
    #end for
#end if
#if $advanced.columns_peptide
    '--columns:peptide=$advanced.columns_peptide'
#end if
#if $advanced.columns_proteins
    '--columns:proteins=$advanced.columns_proteins'
#end if
#if $advanced.columns_spectrum
    '--columns:spectrum=$advanced.columns_spectrum'
#end if
#if $advanced.columns_run
    '--columns:run=$advanced.columns_run'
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
#if $advanced.psm_filter
    -psm_filter
    #for $item in $advanced.psm_filter
        '$item.value'
    #end for
#end if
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
#if $complexes
    '--complexes=$complexes'
#end if
#if $species
    '--species=$species'
#end if
#if $advanced.mapping
    '--mapping=$advanced.mapping'
#end if
'--rescoring=$rescoring'
'--min_complex_size=$advanced.min_complex_size'
'--complex_score=$advanced.complex_score'
#if 'out' in str($wanted).split(',')
    -out '$out'
#end if
'--out_type=$out_type'
#if 'out_summary' in str($wanted).split(',')
    -out_summary '$out_summary'
#end if
'--main_score=$advanced.main_score'
#if 'out_groups' in str($wanted).split(',')
    -out_groups '$out_groups'
#end if
#if 'out_peptides' in str($wanted).split(',')
    -out_peptides '$out_peptides'
#end if
#if 'out_psms' in str($wanted).split(',')
    -out_psms '$out_psms'
#end if
'--keep=$keep'
#if $advanced.protein_filter
    -protein_filter
    #for $item in $advanced.protein_filter
        '$item.value'
    #end for
#end if
$advanced.two_peptide_rule
'--two_peptide_length=$advanced.two_peptide_length'
$exclude_contaminants
#if 'out_report' in str($wanted).split(',')
    -out_report '$out_report'
#end if
#if $advanced.explain
    -explain
    #for $item in $advanced.explain
        '$item.value'
    #end for
#end if
#if $spectra
    -spectra
    #for $item in $spectra
        '$item'
    #end for
#end if
'--fragment_tolerance=$advanced.fragment_tolerance'
'--spectra_per_peptide=$advanced.spectra_per_peptide'
'--spectra_budget=$advanced.spectra_budget'
'--report_psms=$advanced.report_psms'
#if $advanced.pia_json
    '--pia_json=$advanced.pia_json'
#end if
#if $contaminants
    -contaminants
    #for $item in $contaminants
        '$item'
    #end for
#end if
#if $advanced.contaminant_pattern
    '--contaminant_pattern=$advanced.contaminant_pattern'
#end if
'--psm_rescoring=$psm_rescoring'
#if $prior
    '--prior=$prior'
#end if
#if 'out_proteins' in str($wanted).split(',')
    -out_proteins '$out_proteins'
#end if
'--table_fdr=$table_fdr'
$advanced.force
]]></command>
	<inputs>
		<param name="input" type="data" label="The search results" help="idXML, idparquet, consensusXML, featureXML, mzIdentML, mzTab, pepXML, the own files and tables of common search engines, Percolator's input or output, or a table with the columns peptide and proteins. Formats can be mixed and gzipped, and are recognised by content. (-in)" format="idxml,mzid,mztab,tabular,csv,txt,pepxml,xml,sqlite,percin,percout,psms,tabular.gz,consensusxml,featurexml,parquet,osw" multiple="true" optional="false"/>
		<param name="fasta" type="data" label="The protein databases that were searched" help="A decoy that is missing from them takes its target's length. (-fasta)" format="fasta,fasta.gz" multiple="true" optional="true"/>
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
		<param name="complexes" type="data" label="Protein complexes: a CORUM, Complex Portal or CYC2008 table, or a GMT file" help="(-complexes)" format="tabular,txt,csv,tabular.gz" multiple="false" optional="true"/>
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
		<param name="rescoring" type="select" label="The rescoring method" help="calibrated: present partners and the prior change a protein's odds, and its decoy's alike, so the q-values stay true. proinfer: each protein takes the score of its best partner; the q-values are lower than the true error rates. (-rescoring)">
			<option value="calibrated">calibrated</option>
			<option value="proinfer">proinfer</option>
		</param>
		<param name="out_type" type="select" label="The format of -out" help="By default its extension decides, and else it is idXML. (-out_type)">
			<option value="idXML">idXML</option>
			<option value="mzid">mzid</option>
			<option value="mzTab">mzTab</option>
			<option value="consensusXML">consensusXML</option>
		</param>
		<param name="keep" type="select" label="What to write" help="passing: the target groups within the protein FDR, and the PSMs that they rest on. all: every group and PSM, decoys too. (-keep)">
			<option value="passing">passing</option>
			<option value="all">all</option>
		</param>
		<param name="exclude_contaminants" type="boolean" label="Leave contaminants out of the outputs" help="They still take part in the inference, and count for the q-values. (-exclude_contaminants)" truevalue="-exclude_contaminants" falsevalue="" checked="false"/>
		<param name="spectra" type="data" label="The runs' spectra files" help="Exported PSMs get the ids that their spectra have there, as PRIDE needs them, and any missing m/z, charge and time. The report shows the spectra. (-spectra)" format="mzml,mgf" multiple="true" optional="true"/>
		<param name="contaminants" type="data" label="Databases or lists of contaminants" help="Their proteins are marked, as are those with a usual tag such as CON__ or contam_. (-contaminants)" format="fasta,fasta.gz,txt,tabular,csv" multiple="true" optional="true"/>
		<param name="psm_rescoring" type="select" label="Whether to learn a PSM score from the engine's features, as ProteaScore does" help="auto does so if the input lists features, as a pin file does, has decoys and no PEPs, and no score is chosen. (-psm_rescoring)">
			<option value="auto">auto</option>
			<option value="on">on</option>
			<option value="off">off</option>
		</param>
		<param name="prior" type="data" label="Proteins or genes that are expected in the sample, as a list or a table of abundances, such as a deep run of the same tissue or a PaxDb file" help="It must not come from the runs under study. (-prior)" format="tabular,txt,csv,fasta.gz,fasta,parquet" multiple="false" optional="true"/>
		<param name="table_fdr" type="text" label="The false discovery rate at which the tables of peptides and PSMs are cut, each by its own q-values" help="auto: they hold what -keep leaves. (-table_fdr)" value="auto" optional="false">
			<validator type="regex" message="auto, or 0 to 1">(auto|[0-9.eE-]+)$</validator>
		</param>
		<param name="wanted" type="select" multiple="true" optional="false" label="Outputs">
			<option value="out" selected="true">The PSMs, proteins and groups. Use idXML or idparquet, which is a folder, between tools. consensusXML needs one such input, whose features it keeps.</option>
			<option value="out_summary">The counts at each level, the settings and the warnings.</option>
			<option value="out_groups" selected="true">A table of the protein groups with all their values, for programs.</option>
			<option value="out_peptides">A table of the peptides.</option>
			<option value="out_psms">A table of the PSMs.</option>
			<option value="out_report">A page that shows why each protein was or was not reported. It needs no network.</option>
			<option value="out_proteins">A table of the proteins for people to read. It has their genes, q-values, evidence and spectra in each run.</option>
		</param>
		<section name="advanced" title="Advanced options" expanded="false">
			<repeat name="runs" title="The runs' spectra files" help="A name, path or URL for each run, in the order of the input, or one for all of it. Inputs with the same name are one run. By default the names that the results record. (-runs)">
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
			<param name="design" type="data" label="An SDRF or OpenMS design table that lists the spectra files" help="Runs are found in it by name, or else taken in order. (-design)" format="tabular" multiple="false" optional="true"/>
			<param name="remap" type="boolean" label="Find each peptide's proteins anew in the FASTA files" help="The input's own are dropped. (-remap)" truevalue="-remap" falsevalue="" checked="false"/>
			<param name="enzyme" type="select" label="The protease for remapping" help="With /p it also cuts before proline. (-enzyme)">
				<option value="trypsin/p">trypsin/p</option>
				<option value="trypsin">trypsin</option>
				<option value="lys-c">lys-c</option>
				<option value="lys-c/p">lys-c/p</option>
				<option value="lys-n">lys-n</option>
				<option value="arg-c">arg-c</option>
				<option value="asp-n">asp-n</option>
				<option value="glu-c">glu-c</option>
				<option value="chymotrypsin">chymotrypsin</option>
				<option value="chymotrypsin/p">chymotrypsin/p</option>
			</param>
			<param name="specificity" type="select" label="How many ends of a remapped peptide the protease must have made" help="Both, one or none. (-specificity)">
				<option value="full">full</option>
				<option value="semi">semi</option>
				<option value="none">none</option>
			</param>
			<param name="distinguish_il" type="boolean" label="Take I and L as different when remapping" help="(-distinguish_il)" truevalue="-distinguish_il" falsevalue="" checked="false"/>
			<repeat name="peptide_modifications" title="The modifications that make a peptide a different one" help="Unimod names such as Phospho, masses, or all. By default a peptide is its plain sequence. (-peptide_modifications)">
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
			<param name="columns_peptide" type="text" label="The name of a table's column of peptides, if it is an unusual one" help="(-columns:peptide)" optional="true">
				<sanitizer>
					<valid initial="string.printable">
						<remove value="'"/>
					</valid>
					<mapping initial="none">
						<add source="'" target="'&quot;'&quot;'"/>
					</mapping>
				</sanitizer>
			</param>
			<param name="columns_proteins" type="text" label="The name of a table's column of accessions" help="(-columns:proteins)" optional="true">
				<sanitizer>
					<valid initial="string.printable">
						<remove value="'"/>
					</valid>
					<mapping initial="none">
						<add source="'" target="'&quot;'&quot;'"/>
					</mapping>
				</sanitizer>
			</param>
			<param name="columns_spectrum" type="text" label="The name of a table's column of spectrum ids" help="(-columns:spectrum)" optional="true">
				<sanitizer>
					<valid initial="string.printable">
						<remove value="'"/>
					</valid>
					<mapping initial="none">
						<add source="'" target="'&quot;'&quot;'"/>
					</mapping>
				</sanitizer>
			</param>
			<param name="columns_run" type="text" label="The name of a table's column of spectra files" help="(-columns:run)" optional="true">
				<sanitizer>
					<valid initial="string.printable">
						<remove value="'"/>
					</valid>
					<mapping initial="none">
						<add source="'" target="'&quot;'&quot;'"/>
					</mapping>
				</sanitizer>
			</param>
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
			<repeat name="psm_filter" title="Conditions that PSMs and peptides must meet to be kept" help="In PIA's syntax, such as &quot;charge_filter &gt;= 2&quot;. They apply after the q-values are estimated. (-psm_filter)">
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
			<param name="mapping" type="data" label="A table that pairs your proteins' names with those of the complex members or the prior" help="For ORF names or orthologs. (-mapping)" format="tabular,txt,csv,tabular.gz" multiple="false" optional="true"/>
			<param name="min_complex_size" type="integer" label="Use only complexes with at least this many members" help="(-min_complex_size)" value="1" min="1"/>
			<param name="complex_score" type="select" label="Which probability a complex takes from its members" help="For the proinfer rescoring. (-complex_score)">
				<option value="max">max</option>
				<option value="mean">mean</option>
			</param>
			<param name="main_score" type="select" label="The proteins' main score in OpenMS's formats, which IDFilter's thresholds apply to" help="q_value: the group's q-value, if there is one, and the PSMs also get theirs under OpenMS's name. score: the group's score. (-main_score)">
				<option value="q_value">q_value</option>
				<option value="score">score</option>
			</param>
			<repeat name="protein_filter" title="Conditions that the written groups must meet" help="In PIA's syntax, such as &quot;nr_peptides_per_protein_filter &gt;= 2&quot;. They apply after the protein FDR. (-protein_filter)">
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
			<param name="two_peptide_rule" type="boolean" label="Write only groups with two long peptides of their own, neither part of the other" help="The peptides must be within the protein FDR too. (-two_peptide_rule)" truevalue="-two_peptide_rule" falsevalue="" checked="false"/>
			<param name="two_peptide_length" type="integer" label="The fewest residues of a peptide that counts for the two-peptide rule" help="(-two_peptide_length)" value="10" min="1"/>
			<repeat name="explain" title="Proteins whose fate is to be printed, by accession, gene or a part of their description" help="(-explain)">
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
			<param name="fragment_tolerance" type="text" label="The m/z distance up to which a peak is annotated" help="auto is the search's, or else 0.5. The page lets you change it. (-fragment_tolerance)" value="auto" optional="false">
				<validator type="regex" message="auto, or 0 to 1">(auto|[0-9.eE-]+)$</validator>
			</param>
			<param name="spectra_per_peptide" type="integer" label="How many of each peptide's best spectra the report holds" help="Further ones fill what is left of the budget. (-spectra_per_peptide)" value="1" min="1"/>
			<param name="spectra_budget" type="float" label="The megabytes of the report that spectra may take" help="(-spectra_budget)" value="10" min="0"/>
			<param name="report_psms" type="integer" label="The most PSMs that the report lists" help="Each peptide's best goes first. (-report_psms)" value="1000000" min="1"/>
			<param name="pia_json" type="data" label="A PIA analysis file" help="Its settings and PIA's conventions then replace those of the other parameters. Its export files are written if no output is given here. (-pia_json)" format="json" multiple="false" optional="true"/>
			<param name="contaminant_pattern" type="text" label="A regular expression that is found in the accessions of further contaminants" help="(-contaminant_pattern)" optional="true">
				<sanitizer>
					<valid initial="string.printable">
						<remove value="'"/>
					</valid>
					<mapping initial="none">
						<add source="'" target="'&quot;'&quot;'"/>
					</mapping>
				</sanitizer>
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
		<data name="out_groups" format="tabular" label="${tool.name} on ${on_string}: groups">
			<filter>'out_groups' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
		<data name="out_peptides" format="tabular" label="${tool.name} on ${on_string}: peptides">
			<filter>'out_peptides' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
		<data name="out_psms" format="tabular" label="${tool.name} on ${on_string}: psms">
			<filter>'out_psms' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
		<data name="out_report" format="html" label="${tool.name} on ${on_string}: report">
			<filter>'out_report' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
		<data name="out_proteins" format="tabular" label="${tool.name} on ${on_string}: proteins">
			<filter>'out_proteins' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
	</outputs>
	<tests>
		<test expect_num_outputs="1">
			<param name="input" value="small.idXML" ftype="idxml"/>
			<param name="decoy_pattern" value="^(DECOY_|&quot;it's&quot; $HOME;)"/>
			<param name="psm_fdr" value="1"/>
			<param name="protein_fdr" value="0.5"/>
			<param name="wanted" value="out_groups"/>
			<output name="out_groups">
				<assert_contents>
					<has_text text="ALPHA;ALPHA2"/>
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

Infers protein groups and their error rates from search results.

Does the work of ProteaCompile, ProteaScore, ProteaFDR, ProteaInfer, ProteaRescore and ProteaExport
in one go. Give it all runs of a study, with their decoys, and ask for at least one output. It
learns a PSM score from pin files, and rescores the groups if it is given protein complexes or a
prior.

**Outputs**

``out``
  The PSMs, proteins and groups. Use idXML or idparquet, which is a folder, between tools.
  consensusXML needs one such input, whose features it keeps.

``out_summary``
  The counts at each level, the settings and the warnings.

``out_groups``
  A table of the protein groups with all their values, for programs.

``out_peptides``
  A table of the peptides.

``out_psms``
  A table of the PSMs.

``out_report``
  A page that shows why each protein was or was not reported. It needs no network.

``out_proteins``
  A table of the proteins for people to read. It has their genes, q-values, evidence and spectra
  in each run.
]]></help>
	<citations>
		<citation type="doi">10.1021/acs.jproteome.8b00723</citation>
		<citation type="doi">10.1371/journal.pcbi.1010961</citation>
		<citation type="doi">10.1016/j.compbiolchem.2016.02.006</citation>
		<citation type="doi">10.1021/acs.jproteome.3c00845</citation>
	</citations>
</tool>
