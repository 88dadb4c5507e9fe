<?xml version="1.0" encoding="UTF-8"?>
<tool id="proteaevaluate" name="ProteaEvaluate" version="0.1.0+galaxy0" profile="24.2" license="BSD-3-Clause">
	<!-- Generated from the parameter declarations; see docs/developing/development.md. Do not edit. -->
	<description>compares results with each other, and with the known contents of the sample</description>
	<requirements>
		<requirement type="package" version="0.1.0">protea</requirement>
	</requirements>
	<version_command>ProteaEvaluate --version</version_command>
	<command detect_errors="exit_code"><![CDATA[
ProteaEvaluate -threads "\${GALAXY_SLOTS:-1}" -no_progress
#if $input
    -in
    #for $item in $input
        '$item'
    #end for
#end if
#if $names
    -names
    #for $item in $names
        '$item.value'
    #end for
#end if
#if $present
    -present
    #for $item in $present
        '$item'
    #end for
#end if
#if $entrapment_pattern
    '--entrapment_pattern=$entrapment_pattern'
#end if
'--entrapment_ratio=$entrapment_ratio'
'--protein_fdr=$protein_fdr'
#if 'out' in str($wanted).split(',')
    -out '$out'
#end if
#if 'out_plot' in str($wanted).split(',')
    -out_plot '$out_plot'
#end if
#if 'out_curves' in str($wanted).split(',')
    -out_curves '$out_curves'
#end if
#if 'out_overlaps' in str($wanted).split(',')
    -out_overlaps '$out_overlaps'
#end if
$advanced.force
]]></command>
	<inputs>
		<param name="input" type="data" label="The results, each with protein groups" help="A table needs the columns accessions and score, and may have q_value and decoy. Export them with all groups kept, or the curves end at their cut. (-in)" format="idxml,mzid,mztab,tabular,csv,tabular.gz,consensusxml" multiple="true" optional="false"/>
		<repeat name="names" title="A name for each result, in the order of the input" help="By default the files' names. (-names)">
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
		<param name="present" type="data" label="The proteins that are in the sample" help="FASTA files, or lists of accessions. Without them or an entrapment pattern, the results are only compared with each other. (-present)" format="txt,tabular,csv,fasta,fasta.gz" multiple="true" optional="true"/>
		<param name="entrapment_pattern" type="text" label="A regular expression that is found in the accessions of entrapment proteins" help="It takes the place of the list of present proteins. (-entrapment_pattern)" optional="true">
			<sanitizer>
				<valid initial="string.printable">
					<remove value="'"/>
				</valid>
				<mapping initial="none">
					<add source="'" target="'&quot;'&quot;'"/>
				</mapping>
			</sanitizer>
		</param>
		<param name="entrapment_ratio" type="float" label="The size of the entrapment part of the database, divided by that of the other targets" help="(-entrapment_ratio)" value="1" min="0"/>
		<param name="protein_fdr" type="float" label="The false discovery rate up to which protein groups are reported" help="(-protein_fdr)" value="0.01" min="0" max="1"/>
		<param name="wanted" type="select" multiple="true" optional="false" label="Outputs">
			<option value="out" selected="true">A table of the reported groups at several FDRs, with precision, recall and F1.</option>
			<option value="out_plot">Plots of true groups, observed FDR, F1 and overlaps.</option>
			<option value="out_curves">A table of the true groups and the FDRs along each list.</option>
			<option value="out_overlaps">A table of the groups that each pair of results shares.</option>
		</param>
		<section name="advanced" title="Advanced options" expanded="false">
			<param name="force" type="boolean" label="Go on when a decoy pattern, a database, a list of complexes or a prior matches nothing, or a prior seems to be of the same runs" help="(-force)" truevalue="-force" falsevalue="" checked="false"/>
		</section>
	</inputs>
	<outputs>
		<data name="out" format="tabular" label="${tool.name} on ${on_string}: result">
			<filter>'out' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
		<data name="out_plot" format="svg" label="${tool.name} on ${on_string}: plot">
			<filter>'out_plot' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
		<data name="out_curves" format="tabular" label="${tool.name} on ${on_string}: curves">
			<filter>'out_curves' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
		<data name="out_overlaps" format="tabular" label="${tool.name} on ${on_string}: overlaps">
			<filter>'out_overlaps' in (wanted if isinstance(wanted, list) else [wanted])</filter>
		</data>
	</outputs>
	<tests>
		<test expect_num_outputs="1">
			<param name="input" value="version_1.idXML" ftype="idxml"/>
			<param name="present" value="small.fasta" ftype="fasta"/>
			<param name="wanted" value="out"/>
			<output name="out">
				<assert_contents>
					<has_text text="partial_auc"/>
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

Compares results with each other, and with the known contents of the sample.

Shows how many groups each result reports, and what the results have in common. They may come from
any program. For a sample whose proteins are known, or a database with entrapment proteins, it also
shows how many groups are true, and whether the q-values keep their promise.

**Outputs**

``out``
  A table of the reported groups at several FDRs, with precision, recall and F1.

``out_plot``
  Plots of true groups, observed FDR, F1 and overlaps.

``out_curves``
  A table of the true groups and the FDRs along each list.

``out_overlaps``
  A table of the groups that each pair of results shares.
]]></help>
	<citations>
		<citation type="doi">10.1371/journal.pcbi.1010961</citation>
		<citation type="doi">10.1021/acs.jproteome.3c00845</citation>
	</citations>
</tool>
