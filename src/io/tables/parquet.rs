//! Parquet. It is read a column at a time, below polars' frames, which as built here hold neither
//! small integers nor dates.

use std::io::{self, Cursor, Seek, SeekFrom};

use ndarray::{Array2, ShapeBuilder};
use polars_arrow::array::{Array, BooleanArray, PrimitiveArray, get_display};
use polars_arrow::datatypes::{ArrowDataType, ArrowSchema, Field};
use polars_arrow::types::NativeType;
use polars_parquet::read::schema::{infer_schema, parquet_to_arrow_schema};
use polars_parquet::read::{
    BasicDecompressor, FileMetadata, PageReader, column_iter_to_arrays, read_metadata,
};

use crate::io::base::fault::{bad, excerpt, undecodable, within};
use crate::io::base::limits;
use crate::io::base::source::{self, Input};
use crate::io::matrix::{Matrix, Values};

/// A missing value becomes NaN, to be refused only if its column is used.
pub(in crate::io) fn read(mut input: Input, limit: usize) -> io::Result<Matrix> {
    let metadata = read_metadata(&mut input).map_err(fault)?;
    let schema = schema(&metadata);
    let index = pandas_index(&metadata);
    let (numeric, others): (Vec<&Field>, Vec<&Field>) = schema.iter_values().partition(|field| {
        converter(&field.dtype).is_some() && !index.iter().any(|name| *name == *field.name)
    });
    if numeric.is_empty() {
        return Err(bad("none of its columns holds plain numbers"));
    }
    let (rows, shape) = (metadata.num_rows, [metadata.num_rows as u64, numeric.len() as u64]);
    limits::sides(&shape)?;
    let mut values = limits::with_capacity(limits::count(&shape, limit)?)?;
    for field in &numeric {
        let convert = converter(&field.dtype).expect("the column is numeric");
        column(&mut input, &metadata, field, &mut |array| convert(array, &mut values))?;
    }
    let table = Array2::from_shape_vec((rows, numeric.len()).f(), values);
    let table = table.map_err(|_| fault("its columns differ in length"))?;
    let mut matrix = Matrix::new(Values::Dense(table).into(), "Parquet".into());
    matrix.column_names = Some(numeric.iter().map(|field| field.name.to_string()).collect());

    let is_text = |field: &Field| field.dtype == ArrowDataType::Utf8View;
    let leading =
        schema.iter_values().next().filter(|field| is_text(field)).map(|field| field.name.as_str());
    let names_rows = |field: &Field| match index.is_empty() {
        true => leading == Some(&field.name),
        false => index.iter().any(|name| *name == *field.name),
    };
    for field in others {
        let name = excerpt(&field.name);
        if names_rows(field) && (is_text(field) || converter(&field.dtype).is_some()) {
            matrix.row_names.resize(rows, Vec::new());
            let mut names = matrix.row_names.iter_mut();
            column(&mut input, &metadata, field, &mut |array| {
                let display = get_display::<String>(array, "");
                for (position, name) in (0..array.len()).zip(&mut names) {
                    let mut text = String::new();
                    name.extend(display(&mut text, position).ok().map(|()| text));
                }
            })?;
            matrix.notes.push(format!("column {name} was taken as row names"));
        } else if matrix.notes.len() < 10 {
            matrix.notes.push(format!("column {name} holds no numbers and was left out"));
        }
    }
    Ok(matrix)
}

/// Parquet's own types, so that a categorical column has those of its values. Only the schema that
/// Arrow adds tells half-precision floats from bytes.
fn schema(metadata: &FileMetadata) -> ArrowSchema {
    let mut schema = parquet_to_arrow_schema(metadata.schema().fields());
    let added = infer_schema(metadata).unwrap_or_default();
    for half in added.iter_values().filter(|field| field.dtype == ArrowDataType::Float16) {
        if let Some(field) = schema.get_mut(&half.name) {
            field.dtype = ArrowDataType::Float16;
        }
    }
    schema
}

/// The columns in which pandas stored its index.
fn pandas_index(metadata: &FileMetadata) -> Vec<String> {
    let entry = metadata.key_value_metadata().iter().flatten().find(|entry| entry.key == "pandas");
    let pandas = entry.and_then(|entry| serde_json::from_str(entry.value.as_ref()?).ok());
    let pandas: serde_json::Value = pandas.unwrap_or_default();
    let columns = pandas["index_columns"].as_array().into_iter().flatten();
    columns.filter_map(|name| name.as_str().map(Into::into)).collect()
}

/// Hands each piece of a column to `take`, from the top.
fn column(
    input: &mut Input,
    metadata: &FileMetadata,
    field: &Field,
    take: &mut dyn FnMut(&dyn Array),
) -> io::Result<()> {
    let mut read = || {
        let length = source::length(input)?;
        for group in metadata.row_groups.iter().filter(|group| group.num_rows() > 0) {
            let chunk =
                group.columns_under_root_iter(&field.name).and_then(|mut chunks| chunks.next());
            let chunk = chunk.ok_or_else(|| fault("a group of rows lacks it"))?;
            let range = chunk.byte_range();
            if range.end > length
                || range.start > range.end
                || chunk.num_values() as usize > metadata.num_rows
            {
                return Err(io::ErrorKind::UnexpectedEof.into());
            }
            input.seek(SeekFrom::Start(range.start))?;
            let bytes = source::take(input, (range.end - range.start) as usize)?;
            limits::require(chunk.uncompressed_size() as f64)?;
            let pages = PageReader::new(Cursor::new(bytes.into()), chunk, Vec::new(), usize::MAX);
            let pages = vec![BasicDecompressor::new(pages, Vec::new())];
            let types = vec![&chunk.descriptor().descriptor.primitive_type];
            let (arrays, _) =
                column_iter_to_arrays(pages, types, field.clone(), None).map_err(fault)?;
            arrays.iter().for_each(|array| take(&**array));
        }
        Ok(())
    };
    read().map_err(|cause| within(format!("column {}", excerpt(&field.name)), cause))
}

type Converter = Box<dyn Fn(&dyn Array, &mut Vec<f64>)>;

/// What appends an array of this type to a list of doubles, if it holds numbers.
fn converter(dtype: &ArrowDataType) -> Option<Converter> {
    Some(match *dtype {
        ArrowDataType::Float64 => primitive(|value: f64| value),
        ArrowDataType::Float32 => primitive(|value: f32| value.into()),
        ArrowDataType::Float16 => primitive(|value: polars::prelude::pf16| value.into()),
        ArrowDataType::Int8 => primitive(|value: i8| value.into()),
        ArrowDataType::Int16 => primitive(|value: i16| value.into()),
        ArrowDataType::Int32 => primitive(|value: i32| value.into()),
        ArrowDataType::Int64 => primitive(|value: i64| value as f64),
        ArrowDataType::UInt8 => primitive(|value: u8| value.into()),
        ArrowDataType::UInt16 => primitive(|value: u16| value.into()),
        ArrowDataType::UInt32 => primitive(|value: u32| value.into()),
        ArrowDataType::UInt64 => primitive(|value: u64| value as f64),
        ArrowDataType::Decimal(_, places) => {
            let unit = libm::pow(10.0, places as f64);
            primitive(move |value: i128| value as f64 / unit)
        }
        ArrowDataType::Boolean => Box::new(|array, out| {
            let flags = array.as_any().downcast_ref::<BooleanArray>().into_iter().flatten();
            out.extend(flags.map(|flag| flag.map_or(f64::NAN, f64::from)));
        }),
        _ => return None,
    })
}

fn primitive<T: NativeType>(convert: impl Fn(T) -> f64 + 'static) -> Converter {
    Box::new(move |array, out| {
        let values = array.as_any().downcast_ref::<PrimitiveArray<T>>().into_iter().flatten();
        out.extend(values.map(|value| value.map_or(f64::NAN, |&value| convert(value))));
    })
}

fn fault(cause: impl std::fmt::Display) -> io::Error {
    undecodable("Parquet", cause)
}
